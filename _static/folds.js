// A fold opens when any part of its title is tapped, and when a link leads into it.
(() => {
  function reveal(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    if (!target) return;
    for (let box = target; box; box = box.parentElement) {
      if (box.matches("details")) box.open = true;
      if (box.matches(".toggle-hidden")) {
        box.querySelector(".toggle-button").click();
        box.scrollTop = 0; // the browser may have scrolled the closed fold to reach the target
      }
    }
    target.scrollIntoView();
  }

  addEventListener("DOMContentLoaded", () => {
    // A solution's title would link to the exercise just above it, and swallow the tap.
    for (const link of document.querySelectorAll(".dropdown > .admonition-title a")) {
      link.replaceWith(...link.childNodes);
    }
  });

  addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (!link) return;
    link.closest("dialog")?.close(); // on a phone, the list of sections covers the text
    if (link.hash === location.hash) reveal(link.hash); // no hashchange follows
  });
  addEventListener("hashchange", () => reveal(location.hash));

  // Typesetting moves everything, so the browser's own jump to the target comes too early.
  addEventListener("fitted", () => {
    const [{ type }] = performance.getEntriesByType("navigation");
    const closed = document.querySelector(".toggle-hidden :target, .toggle-hidden:target");
    if (type === "navigate" || closed) reveal(location.hash);
  });
})();
