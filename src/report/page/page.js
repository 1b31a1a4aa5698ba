for (const story of document.querySelectorAll(".story:has(input)")) {
  const slider = story.querySelector("input");
  const frames = story.querySelectorAll(".frame");
  const show = () => frames.forEach((frame, index) => (frame.hidden = index + 1 !== slider.valueAsNumber));
  slider.addEventListener("input", show);
  for (const button of story.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      slider.stepUp(Number(button.dataset.by));
      show();
    });
  }
  // A link such as report.html#12 opens at that step.
  slider.value = Number(location.hash.slice(1)) || slider.defaultValue;
  show();
}
