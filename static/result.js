// Copy buttons for the sentence to cite and for each table, and unfolding for print.
"use strict";

(() => {
  // The copy event also works over plain HTTP on an intranet, where navigator.clipboard does not exist.
  function copy(html, text) {
    let done = false;
    const fill = (event) => {
      event.clipboardData.setData("text/html", html);
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
      done = true;
    };
    document.addEventListener("copy", fill);
    document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return done;
  }

  function offerCopy(parent, what, content) {
    const button = document.createElement("button");
    button.className = "copy";
    button.textContent = "Copy";
    button.setAttribute("aria-label", `Copy ${what}`);
    button.addEventListener("click", () => {
      const outcome = copy(...content()) ? "Copied" : "Not copied";
      button.textContent = outcome;
      document.getElementById("copied").textContent = `${outcome}: ${what}`;
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
    parent.append(button);
  }

  for (const quote of document.querySelectorAll(".citation blockquote")) {
    offerCopy(quote.parentNode, "the sentence", () => [quote.innerHTML, quote.textContent]);
  }

  // A name such as =1+1 must stay text: Excel reads the number format in HTML, and the apostrophe in plain text.
  function tableContent(table) {
    const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    const rows = [...table.rows].map((row) => [...row.cells]);
    const isText = (cell) => cell.matches(".text, thead th");
    const asHtml = (cell) => {
      const style = isText(cell) ? `mso-number-format:'\\@';` : "";
      const align = cell.matches(".text") ? "left" : "right";
      return `<${cell.localName} align="${align}" style="${style}">${escaped(cell.textContent)}</${cell.localName}>`;
    };
    const asText = (cell) => (isText(cell) && /^[-=+@"]/.test(cell.textContent) ? "'" : "") + cell.textContent;
    return [
      `<table>${rows.map((cells) => `<tr>${cells.map(asHtml).join("")}</tr>`).join("")}</table>`,
      rows.map((cells) => cells.map(asText).join("\t")).join("\n"),
    ];
  }

  for (const table of document.querySelectorAll(".table table")) {
    offerCopy(table.closest(".table"), `the table: ${table.caption.textContent}`, () => tableContent(table));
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
