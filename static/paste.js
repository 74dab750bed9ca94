// The paste box and the file field. Both also work, by the server, without JavaScript.
"use strict";

(() => {
  const form = document.getElementById("input");
  const { table: box, table_html: html, file } = form.elements;
  const read = () => form.requestSubmit(form.querySelector(".box button[value=calculate]"));

  // The clipboard's HTML has the merged cells and superscripts that its text lacks. It only ever travels as a string.
  function tableHtml(clipboard) {
    const html = clipboard.getData("text/html");
    return /<t[rd][\s>]/i.test(html) && html.length <= Number(form.dataset.mostHtml) ? html : "";
  }

  function readPasted(clipboard) {
    box.value = clipboard.getData("text/plain");
    html.value = tableHtml(clipboard);
    file.value = "";
    file.setCustomValidity("");
    read();
  }

  form.addEventListener("table", (event) => readPasted(event.detail));

  // The HTML holds only while the box shows just what was pasted.
  let pastedHtml = "";
  box.addEventListener("paste", (event) => {
    if ("replaced" in box.dataset && event.clipboardData.getData("text/plain").trim().includes("\n")) {
      event.preventDefault();
      return readPasted(event.clipboardData);
    }
    const replacesAll = box.selectionEnd - box.selectionStart === box.value.length;
    pastedHtml = replacesAll ? tableHtml(event.clipboardData) : "";
  });
  box.addEventListener("input", () => {
    html.value = pastedHtml;
    pastedHtml = "";
  });

  // Said here, the refusal comes before the upload, and leaves the form as it is.
  function fileFits() {
    const most = Number(form.dataset.mostBytes);
    file.setCustomValidity(file.files[0]?.size > most ? `Choose a file of at most ${most >> 20} MB.` : "");
    return file.reportValidity();
  }

  file.addEventListener("change", fileFits);

  // A result that no longer belongs to the numbers above it must not look current.
  form.addEventListener("input", () => document.getElementById("stale")?.removeAttribute("hidden"));
})();
