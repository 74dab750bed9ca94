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
})();
