// Give each live figure its sliders. The build drew a frame for every setting.
function addSliders(figure) {
  const { frames, sliders } = JSON.parse(figure.dataset.live);
  const image = figure.querySelector("img");
  const panel = document.createElement("div");
  panel.className = "live-controls";

  const controls = sliders.map(({ label, texts, start }) => {
    const row = document.createElement("label");
    const name = Object.assign(document.createElement("span"), { textContent: label });
    const reading = document.createElement("b");
    const input = document.createElement("input");
    Object.assign(input, { type: "range", min: 0, max: texts.length - 1, value: start });
    input.setAttribute("aria-label", label);
    row.append(name, reading, input);
    panel.append(row);
    return { input, reading, texts };
  });

  function update() {
    let frame = 0;
    for (const { input, reading, texts } of controls) {
      reading.textContent = texts[input.valueAsNumber];
      input.setAttribute("aria-valuetext", reading.textContent);
      frame = frame * texts.length + input.valueAsNumber;
    }
    image.src = frames[frame];
  }

  // Fetch the other frames only when the reader reaches for a slider.
  function preload() {
    figure.preloaded ??= frames.map((src) => Object.assign(new Image(), { src }));
  }

  panel.addEventListener("input", update);
  panel.addEventListener("pointerenter", preload);
  panel.addEventListener("focusin", preload);
  figure.append(panel);
  update();
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".live-figure").forEach(addSliders);
});
