// A step has a stop for each combination of its sliders' values, with the last slider changing
// fastest. A stop names its images and its sound by their places in `sources`.
const { steps, sources } = JSON.parse(document.getElementById("lesson").textContent);
for (const element of document.querySelectorAll("[data-source]")) {
  sources[element.dataset.source] = element.getAttribute("src");
}

const DRAG_PIXELS = 8;

// A browser moves a slider as soon as a finger lands on it, even if the finger goes on to scroll.
// So a touch counts only once it has turned out to be a tap or a sideways drag.
function listen(slider, moved) {
  let touch = null;
  function settle(accepts) {
    if (!touch) return;
    slider.value = accepts ? touch.wanted : touch.before;
    touch = null;
    if (accepts) moved();
  }
  slider.addEventListener("pointerdown", (event) => {
    const { pointerType, clientX: x, clientY: y } = event;
    touch = pointerType === "touch" ? { x, y, before: slider.value, wanted: slider.value } : null;
  });
  slider.addEventListener("pointermove", (event) => {
    if (!touch || touch.scrolls) return;
    const across = Math.abs(event.clientX - touch.x);
    if (across > Math.max(DRAG_PIXELS, Math.abs(event.clientY - touch.y))) settle(true);
  });
  slider.addEventListener("pointercancel", () => touch && (touch.scrolls = true));
  slider.addEventListener("touchend", () => settle(!touch?.scrolls));
  slider.addEventListener("touchcancel", () => settle(false));
  slider.addEventListener("input", () => {
    if (!touch) return moved();
    touch.wanted = slider.value;
    slider.value = touch.before;
  });
}

document.querySelectorAll("section").forEach((section, number) => {
  const { labels, stops } = steps[number];
  const sliders = [...section.querySelectorAll("input")];
  const sound = section.querySelector("audio");
  const indexOf = (places) => places.reduce((sum, place, n) => sum * labels[n].length + place, 0);
  const content = (places) => JSON.stringify(stops[indexOf(places)]);

  function show() {
    const places = sliders.map((slider) => slider.valueAsNumber);
    const index = indexOf(places);
    const stop = stops[index];
    sliders.forEach((slider, n) => {
      const label = labels[n][places[n]];
      slider.parentElement.querySelector(".value").textContent = label;
      slider.setAttribute("aria-valuetext", label);
      // As the level of a noise that is switched off, a slider may have nothing to change.
      const at = (place) => content(places.map((now, m) => (m === n ? place : now)));
      slider.disabled = labels[n].every((_, place) => at(place) === content(places));
    });
    section.querySelectorAll(".picture").forEach((picture, n) => {
      const source = sources[stop.images[n]];
      if (picture.src !== source) picture.src = source;
      picture.alt = stop.descriptions[n];
    });
    for (const words of section.querySelectorAll("[data-stops]")) {
      words.classList.toggle("unseen", !words.dataset.stops.split(" ").includes(String(index)));
    }
    if (sound.src !== sources[stop.sound]) {
      const wasPlaying = !sound.paused;
      sound.src = sources[stop.sound];
      if (wasPlaying) sound.play().catch(() => {}); // the next stop may interrupt it
    }
  }

  function reset() {
    sliders.forEach((slider) => (slider.value = slider.defaultValue));
    show();
  }

  sliders.forEach((slider) => listen(slider, show));
  section.querySelector("button")?.addEventListener("click", reset);
  // The question is about the step's own picture.
  section.querySelector("details")?.addEventListener("toggle", (e) => e.target.open || reset());
  sound.addEventListener("play", () => {
    document.querySelectorAll("audio").forEach((other) => other !== sound && other.pause());
  });
  section.querySelectorAll("[hidden]").forEach((control) => (control.hidden = false));
  show();
});
