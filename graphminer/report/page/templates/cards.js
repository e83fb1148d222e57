// Buttons that copy commands, the focus in a node's card, and links that open a finding.

async function copy(code, button) {
  getSelection().selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected"; // the browser leaves the copying to its user
  }
  setTimeout(() => button.replaceChildren("Copy"), 2000);
}

for (const code of document.querySelectorAll(".commands code")) {
  const button = document.createElement("button");
  button.textContent = "Copy";
  button.addEventListener("click", () => copy(code, button));
  code.after(button);
}

for (const card of document.querySelectorAll(".card")) {
  card.addEventListener("toggle", ({ newState }) => {
    if (newState === "open") card.querySelector(".close").focus();
  });
}

function openFinding(hash) {
  const finding = document.getElementById(hash.slice(1));
  if (!finding?.matches(".finding")) return;
  for (const card of document.querySelectorAll(":popover-open")) card.hidePopover();
  if (finding.hidden) document.getElementById("filters").dispatchEvent(new Event("clear"));
  for (const part of [finding.closest("details"), finding.querySelector("details")]) {
    if (part) part.open = true;
  }
  finding.scrollIntoView();
  finding.querySelector("summary")?.focus({ preventScroll: true });
}

addEventListener("load", () => openFinding(location.hash));
addEventListener("hashchange", () => openFinding(location.hash));
// A second click on a link changes no address.
addEventListener("click", ({ target }) => {
  const link = target.closest("a[href^='#finding-']");
  if (link?.hash === location.hash) openFinding(link.hash);
});
