// Builds the page from the site, and hands each part of the picture to whatever shows it.
"use strict";

const byId = (id) => document.getElementById(id);

function buildPage(site, link) {
  // First, since the title takes height from the map.
  document.title = document.querySelector("h1").textContent = site.title;
  const reply = new Reply(byId("reply"));
  const orders = new Orders(link, reply, byId("question"));
  const spots = new Spots(byId("spots"), link, reply);
  const roster = new Roster(byId("roster"), site.drones, orders, (index) => map.select(index));
  const map = new FleetMap(byId("map"), site, {
    onTap({ place, spot, drone }) {
      if (spot === null && drone !== null) roster.choose(drone);
      else spots.tap([place[0] + site.origin[0], place[1] + site.origin[1]], spot);
    },
  });
  const objective = new Chart(byId("charts"), "objective", "Objective H", 1);
  const covered = new Chart(byId("charts"), "covered", "Covered", 2, 1);
  byId("orders").append(...orders.buttons(null));
  let trails = [];

  return {
    trails: (latest) => (trails = latest),
    ages: (raster) => map.showRaster("ages", raster),
    rota: (text) => setText(byId("rota"), text),
    checks: (checks) => showChecks(byId("checks"), checks),
    notices: (texts) => byId("notices").replaceChildren(...texts.map((t) => html("li", {}, t))),
    drones(states) {
      map.showDrones(states.map((state, k) => state.pose && { ...state, trail: trails[k] }));
      roster.show(states);
      const nobody = states.every((state) => state.alarm === "not heard");
      const missing = `No drone is heard in ROS domain ${site.domain}`;
      setText(byId("summary"), nobody ? missing : summarise(states));
      byId("summary").className = states.some((state) => state.alarm) ? "fail" : "";
    },
    spots(points) {
      spots.show(points);
      map.showSpots(points.map(([x, y]) => [x - site.origin[0], y - site.origin[1]]));
    },
    score(score) {
      objective.show(score?.objective, score?.history);
      covered.show(score?.covered, score?.history);
    },
  };
}

let shownSite = null;
let viewers = null;
const link = new Link((parts) => {
  if (parts.site) {
    const site = JSON.stringify(parts.site);
    if (shownSite && site !== shownSite) return location.reload();
    shownSite = site;
    viewers ??= buildPage(parts.site, link);
  }
  for (const [name, show] of Object.entries(viewers)) if (name in parts) show(parts[name]);
});
