// Keeps every equation and table whole: a little smaller if that makes it fit the column, and
// otherwise marked as something to scroll. A long inline formula is broken at its operators.
// Each step measures all its items before it changes any, since a long page is slow to lay out.
(() => {
  const SMALLEST = 0.8; // of the normal size
  const SPARE = 0.99; // a zoomed width is rounded, and must not be rounded into an overflow

  const overflows = (box) => box.scrollWidth > box.clientWidth;

  function setZoom(element, zoom) {
    if (element.style.zoom !== zoom) element.style.zoom = zoom;
  }

  function scrollingBox(item) {
    let box = item.matches("table") ? item.parentElement : item;
    while (!box.matches("article") && getComputedStyle(box).overflowX === "visible") {
      box = box.parentElement;
    }
    return box;
  }

  function markAsScrolling(item, box, cut) {
    const block = item.closest("div.math") ?? box;
    if (block.matches(".scrolls") === cut) return;
    block.classList.toggle("scrolls", cut);
    if (cut) {
      block.insertAdjacentHTML("afterend", '<p class="scroll-hint">Scroll for the rest →</p>');
      box.tabIndex = 0; // so that the arrow keys can scroll it
    } else {
      block.nextElementSibling.remove();
      box.removeAttribute("tabindex");
    }
  }

  function fitDisplays(items) {
    const displays = items.map((item) => {
      const content = item.querySelector(":scope > mjx-math") ?? item;
      return { item, content, box: scrollingBox(item) };
    });
    displays.forEach(({ content }) => setZoom(content, ""));
    // A table's borders and padding do not shrink in proportion, so it may need a second step.
    for (let step = 0; step < 2; step++) {
      const wide = displays.filter(({ box }) => overflows(box));
      const shares = wide.map(({ box }) => (SPARE * box.clientWidth) / box.scrollWidth);
      wide.forEach(({ content }, i) => {
        setZoom(content, `${Math.max(SMALLEST, (content.style.zoom || 1) * shares[i])}`);
      });
    }
    const cuts = displays.map(({ box }) => overflows(box));
    displays.forEach(({ item, box }, i) => markAsScrolling(item, box, cuts[i]));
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

  function fitInline(formulas) {
    const room = (formula) => formula.closest("p, li, dd, dt, caption, h1, h2, h3, h4, div");
    const share = (formula) => room(formula).clientWidth / formula.offsetWidth;
    formulas.forEach((formula) => setZoom(formula, ""));
    const wide = formulas.filter((formula) => share(formula) < 1);
    wide.forEach(allowBreaks);
    const shares = wide.map(share);
    wide.forEach((formula, i) => shares[i] < 1 && setZoom(formula, `${SPARE * shares[i]}`));
  }

  function fit(blocks) {
    const all = (selector) => [
      ...new Set(blocks.flatMap((block) => [...block.querySelectorAll(selector)])),
    ];
    fitInline(all(".unbroken:not(td *, th *)"));
    fitDisplays(all("div.math mjx-container, table"));
    const listings = all("pre:not(details:not([open]) *)");
    const cuts = listings.map(overflows);
    listings.forEach((listing, i) => (listing.tabIndex = cuts[i] ? 0 : -1));
  }

  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    // Each block is watched, because opening a fold changes the width of what is in it.
    const states = new WeakMap();
    const observer = new ResizeObserver((entries) => {
      const changed = entries.filter(({ target, contentRect }) => {
        const state = `${contentRect.width} ${target.matches(".toggle-hidden")} ${target.open}`;
        return states.get(target) !== state && states.set(target, state);
      });
      if (changed.length) requestAnimationFrame(() => fit(changed.map(({ target }) => target)));
    });
    document
      .querySelectorAll("article.bd-article, article .admonition, article details")
      .forEach((block) => observer.observe(block));
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    dispatchEvent(new Event("fitted"));
    document.documentElement.dataset.fitted = "";
  });
})();
