// Filters, sorts and searches the report's findings.

const MOST_CARDS = 12;
const form = document.getElementById("filters");
const folded = (text) => text.normalize("NFKC").toLowerCase();
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function readFindings() {
  const members = JSON.parse(document.getElementById("members").textContent);
  return [...document.querySelectorAll("#groups .finding")].map((element) => ({
    element,
    home: element.parentNode,
    data: element.dataset,
    nodes: (members[element.dataset.rank] ?? []).flat().map(folded),
    words: folded(element.querySelector(".gist > div").textContent),
  }));
}

function readCards() {
  return [...document.querySelectorAll(".card")].map((element) => ({
    element,
    nodes: [element.dataset.node, element.dataset.name].map(folded),
  }));
}

// A whole id or name finds that node alone, so that 17 does not find 170.
function searcher(query, items) {
  const isWhole = (item) => item.nodes.includes(query);
  if (!query || items.some(isWhole)) return { finds: query ? isWhole : () => true, remark: "" };
  return {
    finds: (item) => item.words?.includes(query) || item.nodes.some((x) => x.includes(query)),
    remark: " No node on this page has just that id or name, so any text that contains it counts.",
  };
}

function comparer(key) {
  if (key === "kinds") return (a, b) => a.data.kinds.localeCompare(b.data.kinds);
  const value = (item) => Number(item.data[key] ?? -Number.MAX_VALUE);
  return (a, b) => (key === "rank" ? value(a) - value(b) : value(b) - value(a));
}

function cardButton({ element }) {
  const [item, button] = ["li", "button"].map((tag) => document.createElement(tag));
  button.className = "node";
  button.type = "button";
  button.popoverTargetElement = element;
  button.append(...element.querySelector("h3").cloneNode(true).childNodes);
  item.append(button);
  return item;
}

function update(findings, cards) {
  const { search, kind, status, order } = Object.fromEntries(new FormData(form));
  const query = folded(search.trim());
  const { finds, remark } = searcher(query, [...findings, ...cards]);
  const hasStatus = ({ data }) =>
    status === "undismissed" ? data.status !== "dismissed" : !status || data.status === status;
  const hasKind = ({ data }) => !kind || data.kinds.split(" ").includes(kind);
  const matches = findings.filter((item) => hasKind(item) && hasStatus(item) && finds(item));
  const isPlain = !(query || kind || status || order);

  for (const { element, home } of findings) {
    element.hidden = !isPlain;
    home.append(element);
  }
  document.getElementById("groups").hidden = !isPlain;
  for (const { element } of isPlain ? [] : matches.sort(comparer(order || "rank"))) {
    element.hidden = false;
    document.getElementById("matches").append(element);
  }
  const share = `${matches.length.toLocaleString("en")} of ${counted(findings.length, "finding")}.`;
  form.elements.outcome.value = isPlain ? "" : share + remark;
  const nodes = query ? cards.filter(finds).slice(0, MOST_CARDS) : [];
  document.getElementById("found-nodes").replaceChildren(...nodes.map(cardButton));
}

if (form) {
  const [findings, cards] = [readFindings(), readCards()];
  const kinds = new Set(findings.flatMap(({ data }) => data.kinds.split(" ")));
  form.elements.kind.append(...[...kinds].sort().map((kind) => new Option(kind)));
  form.addEventListener("input", () => update(findings, cards));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("clear", () => {
    form.reset();
    update(findings, cards);
  });
  form.hidden = false;
}
