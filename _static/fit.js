// Keeps every equation and table whole: a little smaller if that makes it fit the column, and
// otherwise marked as something to scroll. A long inline formula is broken at its operators.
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

  // MathJax 3 never breaks a line. Its operators with space round them are +, −, = and the like.
  function allowBreaks(formula) {
    if (formula.matches(".broken")) return;
    formula.classList.add("broken");
    for (const operator of formula.querySelectorAll("mjx-math > mjx-mo[space]")) {
      if (operator.nextElementSibling?.hasAttribute("space")) {
        operator.insertAdjacentHTML("afterend", '<span class="break">\u200b</span>');
      }
    }
  }

  function fitInline(block) {
    const room = (formula) => formula.closest("p, li, dd, dt, caption, h1, h2, h3, h4, div");
    const tooWide = (formula) => formula.offsetWidth > room(formula).clientWidth;
    const formulas = [...block.querySelectorAll(".unbroken:not(td *, th *)")];
    formulas.forEach((formula) => (formula.style.zoom = ""));
    for (const formula of formulas.filter(tooWide)) {
      allowBreaks(formula);
      const share = room(formula).clientWidth / formula.offsetWidth;
      if (share < 1) formula.style.zoom = 0.98 * share;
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
          fitInline(target);
          target.querySelectorAll(WIDE).forEach(fit);
          target.querySelectorAll("pre").forEach((code) => (code.tabIndex = overflows(code) ? 0 : -1));
        });
      }
    });
    document
      .querySelectorAll("article.bd-article, article .admonition")
      .forEach((block) => observer.observe(block));
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    dispatchEvent(new Event("fitted"));
    document.documentElement.dataset.fitted = "";
  });
})();
