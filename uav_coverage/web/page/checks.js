// The pre-flight check: its verdict in a line, and every finding under that.
"use strict";

// `checks` has the findings of each drone that is not in flight.
function showChecks(details, checks) {
  const drones = Object.entries(checks);
  const having = (verdict) =>
    drones.filter(([, findings]) => findings.some(([v]) => v === verdict)).map(([name]) => name);
  const some = (names) => (names.length > 3 ? `${names.length} drones` : names.join(", "));
  const [failed, warned] = [having("fail"), having("warn")];
  const say = (textContent, className) =>
    Object.assign(details.querySelector("summary span"), { textContent, className });
  if (!drones.length) say("All in flight", "");
  else if (failed.length) say(`Not ready: ${some(failed)}`, "fail");
  else if (warned.length) say("Ready, with warnings", "warn");
  else say("Ready to start", "ok");

  const finding = ([kind, item, text]) =>
    html("li", {}, html("b", { class: kind }, kind), html("span", {}, item), html("span", {}, text));
  const blocks = drones.flatMap(([name, findings]) => [
    html("h3", {}, name),
    html("ul", {}, ...findings.map(finding)),
  ]);
  details.lastElementChild.replaceChildren(...blocks);
}
