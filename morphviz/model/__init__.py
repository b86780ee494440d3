"""The shared processing model: signal, blocks, stage cache and scenes. It loads no Qt."""
