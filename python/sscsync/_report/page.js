"use strict";

const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
};

function setUpChart(figure) {
  const views = figure.querySelectorAll("script");
  const chart = figure.querySelector(".chart");
  const menu = figure.querySelector("select");
  const draw = () => {
    const { data, layout } = JSON.parse(views[menu ? menu.selectedIndex : 0].textContent);
    chart.style.minHeight = chart.style.height = `${layout.height}px`;
    return Plotly.newPlot(chart, data, layout, CONFIG);
  };
  menu?.addEventListener("change", draw);
  return draw();
}

function setUpTable(box) {
  const rows = [...box.querySelectorAll("tbody tr")];
  const [search, more, status] = box.querySelectorAll("input, button, [role=status]");
  let limit = Number(box.dataset.rows);
  let texts;
  const show = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length) {
      texts ??= rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());
    }
    let found = 0;
    rows.forEach((row, index) => {
      row.hidden = !words.every((word) => texts[index].includes(word));
      row.classList.toggle("later", !row.hidden && ++found > limit);
    });
    more.hidden = found <= limit;
    status.textContent = `${Math.min(found, limit).toLocaleString("en")} of ${found.toLocaleString("en")} rows`;
  };
  search.addEventListener("input", show);
  more.addEventListener("click", () => {
    limit *= 4;
    show();
  });
  show();
}

document.querySelectorAll(".long").forEach(setUpTable);
window.chartsDrawn = Promise.all([...document.querySelectorAll("figure")].map(setUpChart));
