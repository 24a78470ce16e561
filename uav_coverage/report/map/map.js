// The map: its layers from the ground up. The live page and the report's replay both draw with it.
"use strict";

const LEGEND = {
  cells: "Cells: who sees it best",
  footprints: "Footprints",
  trails: "Trails",
  goals: "Goals",
  pads: "Pads",
  spots: "Hot spots",
  importance: "Importance",
  ages: "Time since seen",
  terrain: "Terrain",
  "no-fly": "No-fly zones",
  fence: "Fence",
};
const WITHIN_REACH = 20; // pixels between a tap and what it means

class FleetMap {
  // `onTap` gets the `place` on the ground, and the index of any `spot` or `drone` there.
  constructor(element, site, { onTap, inScrollingPage = false } = {}) {
    this.viewport = new Viewport(site.bounds, () => this.place());
    this.layers = {};
    this.spots = [];
    this.scaleBar = new ScaleBar();
    const drawing = this.draw(site);
    const legend = new Legend();
    this.notes = {};
    for (const [name, label] of Object.entries(LEGEND)) {
      this.notes[name] = legend.add(this.layers[name], name, label);
      this.notes[name](this.layers[name].firstChild ? "" : null);
    }
    for (const name of ["importance", "terrain"]) this.showRaster(name, site[name]);
    element.classList.add("map");
    element.append(drawing, this.scaleBar.element, zoomButtons(this.viewport), legend.element);
    followGestures(drawing, this.viewport, {
      onTap: onTap && ((pixel) => onTap(this.find(pixel))),
      inScrollingPage,
    });
    const resize = () => this.viewport.resize(element.clientWidth, element.clientHeight);
    new ResizeObserver(resize).observe(element);
    resize();
  }

  draw(site) {
    const layer = (name, ...children) => (this.layers[name] = svg("g", { class: name }, ...children));
    const area = (rings) => svg("path", { d: areaPath(rings) });
    const inRegion = ["ages", "cells", "importance"].map((name) => layer(name));
    const tile = { id: "hatch", width: 6, height: 6, patternUnits: "userSpaceOnUse" };
    this.hatch = svg("pattern", tile, svg("rect", { width: 2, height: 6 }));
    this.ground = svg(
      "g",
      {},
      this.hatch,
      svg("clipPath", { id: "in-region" }, area(site.region)),
      layer("region", area(site.region)),
      layer("terrain"),
      svg("g", { "clip-path": "url(#in-region)" }, ...inRegion),
      layer("footprints"),
      layer("border", area(site.region)),
      layer("no-fly", ...site.noFly.map(area)),
      layer("fence", ...(site.fence.length ? [area(site.fence)] : [])),
      layer("trails"),
    );
    const markers = ["pads", "goals", "spots", "drones"].map((name) => layer(name));
    this.drones = site.drones.map((drone) => new DroneMarks(drone, this.layers, site.drones.length));
    return svg("svg", { role: "img", "aria-label": "Map of the fleet" }, this.ground, ...markers);
  }

  // A footprint that is painted over every worse one leaves just its cell showing.
  showDrones(states) {
    this.drones.forEach((drone, index) => drone.show(states[index]));
    const worstFirst = [...this.drones].sort((a, b) => a.quality - b.quality);
    this.layers.cells.append(...worstFirst.map((drone) => drone.cell));
    this.notes.goals(states.some((state) => state && "goal" in state) ? "" : null);
    for (const drone of this.drones) drone.place(this.viewport);
  }

  showRaster(name, raster) {
    const layer = this.layers[name];
    this.notes[name](raster ? raster.note : null);
    if (!raster) return layer.replaceChildren();
    const [x, y, width, height] = raster.box;
    const image = layer.firstChild ?? layer.appendChild(svg("image"));
    filled(image, { x, y, width, height, preserveAspectRatio: "none", href: raster.image }, []);
  }

  showSpots(places) {
    this.spots = places;
    this.notes.spots("");
    this.layers.spots.replaceChildren(...places.map(() => svg("circle", { r: WITHIN_REACH - 4 })));
    this.place();
  }

  select(index) {
    this.drones.forEach((drone, k) => drone.marker.classList.toggle("selected", k === index));
  }

  place() {
    this.ground.setAttribute("transform", this.viewport.transform);
    this.hatch.setAttribute("patternTransform", `scale(${1 / this.viewport.scale}) rotate(-45)`);
    this.scaleBar.show(this.viewport.scale);
    for (const drone of this.drones) drone.place(this.viewport);
    this.spots.forEach((place, index) => {
      const [cx, cy] = this.viewport.toScreen(place);
      filled(this.layers.spots.children[index], { cx, cy }, []);
    });
  }

  find(pixel) {
    const nearest = (pixels) => {
      const gaps = pixels.map((other) => (other ? distance(other, pixel) : Infinity));
      const least = Math.min(...gaps);
      return least <= WITHIN_REACH ? gaps.indexOf(least) : null;
    };
    return {
      place: this.viewport.toGround(pixel),
      spot: nearest(this.spots.map((place) => this.viewport.toScreen(place))),
      drone: nearest(this.drones.map((drone) => drone.pixel)),
    };
  }
}
