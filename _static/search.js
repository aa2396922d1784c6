// Sphinx's search, changed so that accents do not matter, every word is required, a heading that
// has all the words comes first, and the excerpts show no TeX.
(() => {
  const HEADING_SCORE = 40; // above anything that Sphinx gives, but for an entry of the index

  const withoutAccents = (text) =>
    text.normalize("NFD").replace(/(?<=\p{Script=Latin})\p{Mark}+/gu, "").normalize();
  const stems = (text) =>
    splitQuery(withoutAccents(text).toLowerCase()).map((word) => new Stemmer().stemWord(word));

  function addUnaccentedWords(pagesByWord) {
    for (const [word, pages] of Object.entries(pagesByWord)) {
      const plain = withoutAccents(word);
      if (plain !== word) pagesByWord[plain] = [pagesByWord[plain] ?? [], pages].flat();
    }
  }

  // A word that is nowhere in the book may still be part of one, which Sphinx has checked.
  function hasWord(docname, word) {
    const { docnames, terms, titleterms } = Search._index;
    const lists = [terms, titleterms].filter((list) => Object.hasOwn(list, word));
    const page = docnames.indexOf(docname);
    return !lists.length || lists.some((list) => [list[word]].flat().includes(page));
  }

  function* headingsWith(words) {
    const { alltitles, docnames, filenames, titles } = Search._index;
    for (const [heading, places] of Object.entries(alltitles)) {
      const own = stems(heading);
      if (!words.length || !words.every((word) => own.includes(word))) continue;
      const text = Object.assign(document.createElement("p"), { textContent: heading }).innerHTML;
      for (const [page, anchor] of places) {
        if (/^id\d+$/.test(anchor)) continue; // a table's caption, which is long and may hold TeX
        const title = anchor ? `${titles[page]} > ${text}` : titles[page];
        const score = HEADING_SCORE + (anchor ? 0 : 1) + words.length / own.length;
        yield [docnames[page], title, anchor ? `#${anchor}` : "", null, score, filenames[page]];
      }
    }
  }

  function withoutCodeOrTeX(html) {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll("div.math, .cell_input, details, .onlyprint").forEach((n) => n.remove());
    for (const formula of page.querySelectorAll("span.math")) {
      const tex = formula.textContent.slice(2, -2);
      formula.textContent = /[\\^_{]/.test(tex) ? "…" : tex;
    }
    return page.documentElement.outerHTML;
  }

  // This listener is added before Sphinx's own, which starts the search.
  addEventListener(
    "DOMContentLoaded",
    () => {
      if (!document.getElementById("search-results")) return;
      const { query, performTermsSearch, htmlToText } = Search;
      Search.query = (text) => {
        [Search._index.terms, Search._index.titleterms].forEach(addUnaccentedWords);
        query(withoutAccents(text));
      };
      Search.performTermsSearch = (terms, excluded) => {
        const words = [...terms];
        const pages = performTermsSearch(terms, excluded);
        const complete = pages.filter(([docname]) => words.every((word) => hasWord(docname, word)));
        return [...headingsWith(words), ...complete];
      };
      Search.htmlToText = (html, anchor) =>
        htmlToText(withoutCodeOrTeX(html), anchor && `#${CSS.escape(anchor.slice(1))}`);
    },
    { capture: true },
  );

  // The theme loads the search on every page, so Sphinx never marks the words that were found.
  addEventListener("fitted", () => {
    if (!document.getElementById("search-results")) SphinxHighlight.highlightSearchWords();
  });
})();
