// A heading sorts its column, in each table of the class `sortable`.

const collator = new Intl.Collator("en", { numeric: true }); // exact for integers of any length

function sortBy(table, heading) {
  const numeric = heading.matches(".number, [data-numeric]");
  const before = heading.getAttribute("aria-sort");
  const falling = before ? before === "ascending" : numeric;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", falling ? "descending" : "ascending");

  const keyed = [...table.tBodies[0].rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    return [cell.dataset.key ?? cell.textContent.trim(), row];
  });
  keyed.sort(([a], [b]) => {
    if (!a || !b) return !a - !b; // empty cells go last, either way
    const order = numeric ? a - b : collator.compare(a, b);
    return falling ? -order : order;
  });
  table.tBodies[0].append(...keyed.map(([, row]) => row));
}

for (const table of document.querySelectorAll("table.sortable")) {
  for (const heading of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(table, heading));
  }
}
