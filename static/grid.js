// Comfort in the input grid. Everything here also works, by the server, without JavaScript.
"use strict";

(() => {
  const form = document.getElementById("input");
  const ROWS_ADDED = 5;
  const MOST_ROWS = Number(form.dataset.mostRows);

  const inputRows = (grid) => [...grid.tBodies[0].rows].filter((row) => row.querySelector("input"));

  function addRow(grid) {
    const rows = inputRows(grid);
    if (!grid.dataset.noun || rows.length >= MOST_ROWS) return null;
    const number = rows.length + 1;
    const row = rows.at(-1).cloneNode(true);
    row.cells[0].textContent = number;
    for (const input of row.querySelectorAll("input")) {
      input.id = input.name = input.name.replace(/\d+$/, number);
      input.setAttribute("aria-label", input.getAttribute("aria-label").replace(/\d+/, number));
      input.removeAttribute("aria-invalid");
      input.removeAttribute("aria-describedby");
      input.value = "";
    }
    return grid.tBodies[0].appendChild(row);
  }

  form.querySelector("[data-add-rows]")?.addEventListener("click", (event) => {
    event.preventDefault();
    const added = [...form.querySelectorAll(".grid")].flatMap((grid) =>
      Array.from({ length: ROWS_ADDED }, () => addRow(grid)),
    );
    added[0]?.querySelector("input").focus();
  });

  // A result that no longer belongs to the numbers above it must not look current.
  form.addEventListener("input", () => document.getElementById("stale")?.removeAttribute("hidden"));
})();
