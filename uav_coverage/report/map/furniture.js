// What lies on top of the map: the scale bar with north, the zoom buttons and the legend.
"use strict";

const LONGEST_BAR = 110; // pixels

class ScaleBar {
  constructor() {
    this.bar = html("span", { class: "bar" });
    const north = html("span", { class: "north", title: "North is up" }, "N");
    this.element = html("div", { class: "scale" }, north, this.bar);
  }

  show(pixelsToAMetre) {
    const most = LONGEST_BAR / pixelsToAMetre;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = power * ([5, 2].find((step) => step * power <= most) ?? 1);
    this.bar.style.width = `${metres * pixelsToAMetre}px`;
    setText(this.bar, metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${metres / 1000} km`);
  }
}

function zoomButtons(viewport) {
  const named = (name) => ({ title: name, "aria-label": name });
  return html(
    "div",
    { class: "zoom" },
    button("+", () => viewport.move(1.5), named("Zoom in")),
    button("−", () => viewport.move(1 / 1.5), named("Zoom out")),
    button("Fit", () => viewport.fit(), named("Show the whole site")),
  );
}

// Each row names a layer, and switches it on and off.
class Legend {
  constructor() {
    this.element = html("details", { class: "legend" }, html("summary", {}, "Legend"));
  }

  // Returns the function that sets the row's note, or hides the row if given null.
  add(layer, name, label) {
    const box = html("input", { type: "checkbox", checked: "" });
    const note = html("small");
    const row = html("label", {}, box, html("i", { class: `key-${name}` }), label, note);
    box.addEventListener("change", () => setShown(layer, box.checked));
    this.element.append(row);
    return (text) => {
      setShown(row, text !== null);
      setText(note, text ?? "");
    };
  }
}
