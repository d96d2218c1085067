"use strict";
const search = document.getElementById("search");
const count = document.getElementById("count");
let rows;
let matches = [];
let position = -1;
let timer;

function show(row) {
  const own = row.tagName === "SUMMARY" ? row.parentElement : row;
  for (let parent = own.parentElement; parent; parent = parent.parentElement) {
    if (parent.tagName === "DETAILS") parent.open = true;
  }
  document.querySelector(".current")?.classList.remove("current");
  row.classList.add("current");
  row.scrollIntoView({ block: "center" });
}

function step(by) {
  if (matches.length === 0) return;
  position = (position + by + matches.length) % matches.length;
  count.value = `${position + 1} of ${matches.length}`;
  show(matches[position]);
}

// A pointer's path is left out, so that a key is found only where it stands.
function textOf(row) {
  return Array.from(row.querySelectorAll(":scope > span"), (part) => part.textContent).join(" ").toLowerCase();
}

function find() {
  timer = undefined;
  rows ??= Array.from(document.querySelectorAll("main summary, main div"), (row) => [row, textOf(row)]);
  const wanted = search.value.toLowerCase();
  for (const row of matches) row.classList.remove("match", "current");
  matches = wanted ? rows.filter(([, text]) => text.includes(wanted)).map(([row]) => row) : [];
  for (const row of matches) row.classList.add("match");
  count.value = wanted ? "No matches" : "";
  position = -1;
  step(1);
}

function follow(hash) {
  const row = /^#v\d+$/.test(hash) && document.querySelector(hash);
  if (!row) return;
  if (row.tagName === "SUMMARY") row.parentElement.open = true;
  show(row);
}

function setAll(open) {
  for (const details of document.querySelectorAll("details")) details.open = open || details.parentElement.tagName === "MAIN";
}

search.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(find, 150);
});
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  clearTimeout(timer);
  if (timer === undefined) step(event.shiftKey ? -1 : 1);
  else find();
});
document.getElementById("expand").addEventListener("click", () => setAll(true));
document.getElementById("collapse").addEventListener("click", () => setAll(false));
document.addEventListener("click", (event) => follow(event.target.closest("a")?.hash));
addEventListener("hashchange", () => follow(location.hash));
follow(location.hash);
