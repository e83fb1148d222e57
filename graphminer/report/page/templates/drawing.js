const byId = (id) => document.getElementById(id);
const { nodes, edges, styles, titles, opacity, mostArrows } = JSON.parse(byId("data").textContent);
const [stage, labels, card, search] = ["stage", "labels", "card", "search"].map(byId);
const canvas = stage.querySelector("canvas");
const pen = canvas.getContext("2d");

const [INK, GREY] = ["#1f2328", "#636c76"];
const ZOOM = { least: 0.5, most: 60, step: 1.4, onNode: 2 };
// In pixels
const [MARGIN, KEY_STEP, REACH, LABEL_HEIGHT] = [34, 60, 8, 15];
const AREA_PER_LABEL = 14000; // more labels would hide a large graph
const ALL_LABELS_UP_TO = 100;

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
for (const style of styles) style.shape = new Path2D(style.path);
for (const node of nodes) {
  node.neighbors = new Set();
  node.keys = [node.id, node.name].map(folded);
}
const links = edges.map(([from, to, width]) => ({ from: nodes[from], to: nodes[to], width }));
for (const { from, to } of links) {
  from.neighbors.add(to);
  to.neighbors.add(from);
}

// A node's place is `home` when all is in sight, and `at` under the present view.
let view = { x: 0, y: 0, zoom: 1 };
let [width, height, fitScale] = [0, 0, 1];
let [hovered, chosen, matches] = [null, null, []];
let heads = []; // the arrowheads' boxes
let waiting = false;

function measure() {
  [width, height] = [stage.clientWidth, stage.clientHeight];
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const upright = height > width;
  const axes = (upright ? ["y", "x"] : ["x", "y"]).map((axis, at) => {
    const low = Math.min(...nodes.map((node) => node[axis] - node.radius));
    const high = Math.max(...nodes.map((node) => node[axis] + node.radius));
    const room = Math.max([width, height][at] - MARGIN, 1);
    return { axis, middle: (low + high) / 2, scale: room / (high - low) };
  });
  fitScale = Math.min(1.2, ...axes.map((each) => each.scale));
  for (const node of nodes) {
    node.home = axes.map(({ axis, middle }) => (node[axis] - middle) * fitScale);
  }
  redraw();
}

function redraw() {
  if (waiting) return;
  waiting = true;
  requestAnimationFrame(() => {
    waiting = false;
    draw();
  });
}

function draw() {
  // Marks grow more slowly than the gaps, so zooming in parts a crowd.
  const markScale = Math.min(fitScale ** 0.8 * Math.sqrt(view.zoom), 1.8);
  document.body.style.setProperty("--mark-scale", markScale);
  for (const node of nodes) {
    const [x, y] = node.home;
    node.at = [width / 2 + view.x + x * view.zoom, height / 2 + view.y + y * view.zoom];
    node.reach = node.radius * markScale;
  }
  const focus = hovered ?? chosen;
  const lit = new Set(focus ? [focus, ...nodes.filter((n) => focus.neighbors.has(n))] : matches);
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  heads = [];
  const near = links.filter(({ from, to }) => inSight(from) || inSight(to));
  const alpha = Math.min(opacity * Math.sqrt(view.zoom), 0.7);
  drawLinks(near, lit.size ? alpha / 4 : alpha, GREY);
  for (const node of [...nodes].reverse()) if (!lit.has(node)) drawNode(node, lit.size ? 0.2 : 1);
  const own = links.filter(({ from, to }) => from === focus || to === focus);
  drawLinks(own, 0.55, INK);
  for (const node of [...lit].reverse()) drawNode(node, 1, node === focus);
  showCard(focus);
  placeLabels((lit.size ? [...lit] : nodes).filter(inSight));
}

function inSight({ at: [x, y] }) {
  return x >= 0 && x <= width && y >= 0 && y <= height;
}

function drawLinks(some, alpha, color) {
  Object.assign(pen, { globalAlpha: alpha, strokeStyle: color, fillStyle: color });
  for (const link of some) {
    pen.lineWidth = link.width * Math.min(1, Math.sqrt(fitScale * view.zoom));
    pen.beginPath();
    pen.moveTo(...link.from.at);
    pen.lineTo(...link.to.at);
    pen.stroke();
  }
  if (some.length > mostArrows) return;
  pen.globalAlpha = Math.min(1, 1.5 * alpha);
  for (const { from, to, width: thickness } of some) {
    const angle = Math.atan2(to.at[1] - from.at[1], to.at[0] - from.at[0]);
    const [x, y] = [Math.cos, Math.sin].map((part, at) => to.at[at] - part(angle) * (to.reach + 6));
    heads.push([x - 3, y - 3, x + 3, y + 3]);
    pen.save();
    pen.translate(...to.at);
    pen.rotate(angle);
    pen.translate(-to.reach - 2, 0);
    pen.fill(new Path2D(`M0 0l${-7 - thickness} ${2.5 + thickness / 2}v${-5 - thickness}z`));
    pen.restore();
  }
}

function drawNode(node, alpha, inFocus = false) {
  const { color, shape } = styles[node.style];
  pen.save();
  pen.globalAlpha = alpha;
  pen.translate(...node.at);
  if (node.ringed || inFocus) {
    Object.assign(pen, { strokeStyle: INK, lineWidth: node.ringed ? 2 : 1 });
    pen.beginPath();
    pen.arc(0, 0, node.reach * 1.3 + 4, 0, 2 * Math.PI);
    pen.stroke();
  }
  pen.scale(node.reach, node.reach);
  [pen.fillStyle, pen.strokeStyle] = node.hollow ? ["white", color] : [color, "white"];
  pen.lineWidth = Math.min((node.hollow ? 1.6 : 0.7) / node.reach, node.hollow ? 0.5 : 0.2);
  pen.fill(shape);
  pen.stroke(shape);
  pen.restore();
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

// A label covers no other and no labelled node, and no arrowhead if it has the choice.
function placeLabels(candidates) {
  const room = Math.ceil(((width * height) / AREA_PER_LABEL) * Math.min(view.zoom, 3));
  const wanted = candidates.slice(0, candidates.length > ALL_LABELS_UP_TO ? room : undefined);
  const taken = wanted.map(({ at: [x, y], reach: r }) => [x - r, y - r, x + r, y + r]);
  const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = card;
  taken.push([offsetLeft, offsetTop, offsetLeft + offsetWidth, offsetTop + offsetHeight]);
  pen.font = `12px ${getComputedStyle(labels).fontFamily}`;
  const placed = wanted.flatMap((node) => {
    node.labelWidth ??= pen.measureText(node.label).width + 5;
    const [[x, y], gap, w, h] = [node.at, node.reach + 2, node.labelWidth, LABEL_HEIGHT];
    const free = [
      [x + gap, y - h / 2],
      [x - gap - w, y - h / 2],
      [x - w / 2, y - gap - h],
      [x - w / 2, y + gap],
    ]
      .map(([left, top]) => [left, top, left + w, top + h + 1])
      .filter(([left, top, right, end]) => left >= 0 && top >= 0 && right <= width && end <= height)
      .filter((each) => !taken.some((other) => overlap(each, other)));
    const box = free.find((each) => !heads.some((head) => overlap(each, head))) ?? free[0];
    if (!box) return [];
    taken.push(box);
    const label = element("bdi", node.label);
    Object.assign(label.style, { left: `${box[0]}px`, top: `${box[1]}px` });
    return [label];
  });
  labels.replaceChildren(...placed);
}

let described = null;
function showCard(node) {
  card.hidden = !node;
  if (node) card.classList.toggle("aside", node.at[0] < width / 2 - 1);
  // A screen reader would repeat a card that was filled again.
  if (node && node !== described) {
    const rows = titles.map((title, at) => [title, node.details[at]]);
    if (node.id !== node.name) rows.unshift(["id", node.id]);
    const cells = rows
      .filter(([, value]) => value)
      .flatMap(([title, value]) => [element("dt", title), element("dd", element("bdi", value))]);
    card.replaceChildren(element("bdi", node.name), element("dl", ...cells));
  }
  described = node;
}

function pan(x, y) {
  view.x += x;
  view.y += y;
  redraw();
}

function zoomBy(factor, [x, y] = [width / 2, height / 2]) {
  const zoom = Math.min(Math.max(view.zoom * factor, ZOOM.least), ZOOM.most);
  const growth = zoom / view.zoom - 1;
  view.zoom = zoom;
  pan((view.x + width / 2 - x) * growth, (view.y + height / 2 - y) * growth);
}

function fit() {
  view = { x: 0, y: 0, zoom: 1 };
  redraw();
}

// Go to the next or the previous match, or node if nothing is searched for.
function step(by) {
  const among = search.value ? matches : nodes;
  if (!among.length) return;
  const from = among.includes(chosen) ? among.indexOf(chosen) : Math.min(-by, 0);
  const at = (from + by + among.length) % among.length;
  [chosen, hovered] = [among[at], null];
  const zoom = Math.max(view.zoom, nodes.length > ALL_LABELS_UP_TO ? ZOOM.onNode : 1);
  view = { x: -chosen.home[0] * zoom, y: -chosen.home[1] * zoom, zoom };
  byId("found").textContent = `${at + 1} of ${among.length}`;
  redraw();
}

function find() {
  const text = folded(search.value);
  const found = text ? nodes.filter((node) => node.keys.some((key) => key.includes(text))) : [];
  matches = found.sort((a, b) => b.keys.includes(text) - a.keys.includes(text));
  [chosen, hovered] = [null, null];
  byId("found").textContent = text ? `${matches.length || "None"} found` : "";
  redraw();
}

function clear() {
  search.value = "";
  find();
}

function pointOf(event) {
  const { left, top } = stage.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function nodeAt(point) {
  const gap = (node) => distance(node.at ?? [], point) - node.reach;
  const nearest = nodes.reduce((best, node) => (gap(node) < gap(best) ? node : best));
  return gap(nearest) <= REACH ? nearest : null;
}

const pointers = new Map();
let dragged = 0;
stage.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  stage.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, pointOf(event));
  dragged = 0;
});
stage.addEventListener("pointermove", (event) => {
  const [before, now] = [pointers.get(event.pointerId), pointOf(event)];
  if (!before) {
    const node = nodeAt(now);
    if (node !== hovered) redraw();
    hovered = node;
    return;
  }
  const other = [...pointers.values()].find((point) => point !== before);
  pointers.set(event.pointerId, now);
  dragged += distance(before, now);
  if (other) zoomBy(distance(now, other) / distance(before, other) || 1, other);
  else pan(now[0] - before[0], now[1] - before[1]);
});
stage.addEventListener("pointerup", (event) => {
  if (pointers.delete(event.pointerId) && dragged < REACH) chosen = nodeAt(pointOf(event));
  redraw();
});
stage.addEventListener("pointerleave", (event) => {
  pointers.delete(event.pointerId);
  hovered = null;
  redraw();
});
stage.addEventListener("wheel", (event) => {
  // In a notebook, the wheel scrolls past the picture until that is clicked.
  if (window.parent !== window && !document.hasFocus()) return;
  event.preventDefault();
  zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pointOf(event));
});

const KEYS = {
  arrowleft: () => pan(KEY_STEP, 0),
  arrowright: () => pan(-KEY_STEP, 0),
  arrowup: () => pan(0, KEY_STEP),
  arrowdown: () => pan(0, -KEY_STEP),
  "+": () => zoomBy(ZOOM.step),
  "=": () => zoomBy(ZOOM.step),
  "-": () => zoomBy(1 / ZOOM.step),
  0: fit,
  n: () => step(1),
  p: () => step(-1),
  "/": () => search.focus(),
  escape: clear,
};
document.addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  if (event.target === search) {
    if (event.key === "Enter") step(event.shiftKey ? -1 : 1);
    if (event.key === "Escape") stage.focus();
    if (event.key === "Escape") clear();
  } else if (action && !(event.ctrlKey || event.metaKey || event.altKey)) {
    event.preventDefault();
    action();
  }
});
search.addEventListener("input", find);
byId("closer").addEventListener("click", KEYS["+"]);
byId("further").addEventListener("click", KEYS["-"]);
byId("fit").addEventListener("click", fit);
new ResizeObserver(measure).observe(stage);
