// One table of macros serves the page, so a definition holds in later cells, as in Jupyter.
const macros = {};
for (const span of document.querySelectorAll("span.tex")) {
  const displayMode = span.classList.contains("display");
  katex.render(span.textContent, span, {displayMode, macros, globalGroup: true, throwOnError: false, strict: false});
}
