// Keeps every equation and table whole: a little smaller if that makes it fit the column, and
// otherwise marked as something to scroll.
(() => {
  const SMALLEST = 0.8; // of the normal size
  const WIDE = "div.math mjx-container, table";

  const overflows = (box) => box.scrollWidth > box.clientWidth;

  function scrollingBox(item) {
    let box = item.matches("table") ? item.parentElement : item;
    while (!box.matches("article") && getComputedStyle(box).overflowX === "visible") {
      box = box.parentElement;
    }
    return box;
  }

  function fit(item) {
    const box = scrollingBox(item);
    const content = item.querySelector("mjx-math") ?? item;
    content.style.zoom = "";
    for (let zoom = 0.975; overflows(box) && zoom > SMALLEST - 0.01; zoom -= 0.025) {
      content.style.zoom = zoom;
    }
    const cut = overflows(box);
    const block = item.closest("div.math") ?? box;
    if (block.nextElementSibling?.matches(".scroll-hint")) block.nextElementSibling.remove();
    block.classList.toggle("scrolls", cut);
    if (cut) {
      block.insertAdjacentHTML("afterend", '<p class="scroll-hint">Scroll for the rest →</p>');
      box.tabIndex = 0; // so that the arrow keys can scroll it
    } else {
      box.removeAttribute("tabindex");
    }
  }

  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    // Each block is watched, because opening a fold changes the width of what is in it.
    const states = new WeakMap();
    const observer = new ResizeObserver((entries) => {
      for (const { target, contentRect } of entries) {
        const state = `${contentRect.width} ${target.matches(".toggle-hidden")}`;
        if (states.get(target) === state) continue;
        states.set(target, state);
        requestAnimationFrame(() => {
          target.querySelectorAll(WIDE).forEach(fit);
          target.querySelectorAll("pre").forEach((code) => (code.tabIndex = overflows(code) ? 0 : -1));
        });
      }
    });
    document
      .querySelectorAll("article.bd-article, article .admonition")
      .forEach((block) => observer.observe(block));
    document.documentElement.dataset.fitted = "";
  });
})();
