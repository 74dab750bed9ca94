// Copy buttons for the sentence to cite, the captions and the tables, and unfolding for print.
"use strict";

(() => {
  const status = document.getElementById("copied");
  const words = status?.dataset;
  const about = (wording, name) => wording.replace("%s", () => name);

  // The copy event also works over plain HTTP on an intranet, where navigator.clipboard does not exist.
  function copy(html, text) {
    let done = false;
    const fill = (event) => {
      if (html) event.clipboardData.setData("text/html", html);
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
      done = true;
    };
    document.addEventListener("copy", fill);
    document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return done;
  }

  function offerCopy(parent, what, content, label = words.copy) {
    const button = document.createElement("button");
    button.className = "copy";
    button.textContent = label;
    button.setAttribute("aria-label", what);
    button.lang = document.documentElement.lang;
    button.addEventListener("click", () => {
      const outcome = copy(...content()) ? words.copied : words.notCopied;
      button.textContent = outcome;
      status.textContent = outcome;
      setTimeout(() => (button.textContent = label), 1500);
    });
    parent.append(button);
  }

  for (const quote of document.querySelectorAll(".citation blockquote")) {
    offerCopy(quote.parentNode, words.sentence, () => [quote.innerHTML, quote.textContent]);
  }

  for (const caption of document.querySelectorAll("figcaption .caption")) {
    offerCopy(caption.parentNode, words.caption, () => ["", caption.textContent], words.caption);
  }

  for (const source of document.querySelectorAll(".source")) {
    offerCopy(source, about(words.source, source.dataset.name), () => ["", source.querySelector("pre").textContent]);
  }

  // A word processor takes only inline styles. APA's rules run above and under the headings, and at the foot.
  function paperContent(table) {
    const note = table.closest(".table").querySelector(".note");
    const rule = (side) => `border-${side}:1pt solid black;`;
    const rows = [...table.rows].map((row, at) => {
      const rules = at === 0 ? rule("top") + rule("bottom") : at === table.rows.length - 1 ? rule("bottom") : "";
      const asHtml = (cell) => {
        const kind = cell.matches(".text") ? `text-align:left;mso-number-format:'\\@'` : "text-align:center";
        return `<td style="${rules}padding:2pt 8pt;${kind}">${cell.innerHTML}</td>`;
      };
      return `<tr>${[...row.cells].map(asHtml).join("")}</tr>`;
    });
    const body = `<table style="border-collapse:collapse">${rows.join("")}</table>`;
    return [
      `<p><i>${table.caption.innerHTML}</i></p>${body}<p>${note.innerHTML}</p>`,
      [table.caption.textContent, tableContent(table)[1], note.textContent].join("\n"),
    ];
  }

  // A name such as =1+1 must stay text: Excel reads the number format in HTML, and the apostrophe in plain text.
  function tableContent(table) {
    const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    const rows = [...table.rows].map((row) => [...row.cells]);
    const isText = (cell) => cell.matches(".text, thead th");
    // Spreadsheets take no true minus for a number.
    const content = (cell) => (isText(cell) ? cell.textContent : cell.textContent.replaceAll("−", "-"));
    const asHtml = (cell) => {
      const style = isText(cell) ? `mso-number-format:'\\@';` : "";
      const align = cell.matches(".text") ? "left" : "right";
      return `<${cell.localName} align="${align}" style="${style}">${escaped(content(cell))}</${cell.localName}>`;
    };
    const asText = (cell) => (isText(cell) && /^[-=+@"]/.test(cell.textContent) ? "'" : "") + content(cell);
    return [
      `<table>${rows.map((cells) => `<tr>${cells.map(asHtml).join("")}</tr>`).join("")}</table>`,
      rows.map((cells) => cells.map(asText).join("\t")).join("\n"),
    ];
  }

  for (const table of document.querySelectorAll(".table table")) {
    const content = table.closest(".paper") ? paperContent : tableContent;
    offerCopy(table.closest(".table"), about(words.table, table.caption.textContent), () => content(table));
  }

  // Not every browser unfolds the panel that a link leads into.
  document.querySelector(".result").addEventListener("click", ({ target }) => {
    const field = target.matches("a[href^='#']") && document.getElementById(target.hash.slice(1));
    field && field.closest("details")?.setAttribute("open", "");
  });

  let unfolded = [];
  addEventListener("beforeprint", () => {
    unfolded = [...document.querySelectorAll("details.part:not([open]):not(.on-request)")];
    unfolded.forEach((part) => (part.open = true));
  });
  addEventListener("afterprint", () => unfolded.forEach((part) => (part.open = false)));
})();
