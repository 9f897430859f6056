const WIDTH = 860;
const LABEL_WIDTH = 350;
const BAR_WIDTH = 400;
const ROW_HEIGHT = 22;

/** @param {string} text */
const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('`', '');

/**
 * An SVG with a bar for each ratio, and a mark at its target.
 * @param {Array<{ title: string, results: import('./results.js').Result[] }>} panels
 */
export function drawChart(panels) {
  const shapes = [];
  let y = 0;
  for (const { title, results } of panels) {
    const rows = results.flatMap(({ work, holds, plotted }) =>
      plotted ? [{ work, holds, ...plotted }] : [],
    );
    if (rows.length === 0) continue;
    const scale = BAR_WIDTH / Math.max(...rows.flatMap(({ ratio, target }) => [ratio, target ?? 0]));
    shapes.push(`<text x="12" y="${(y += 30)}" font-weight="bold">${escape(title)}</text>`);
    for (const { work, holds, ratio, target } of rows) {
      y += ROW_HEIGHT;
      const colour = holds === false ? '#b3261e' : holds ? '#2b6a9b' : '#8a939b';
      const note = `${ratio.toFixed(2)}×${holds === false ? ', missed' : ''}`;
      shapes.push(
        `<text x="${LABEL_WIDTH - 8}" y="${y}" text-anchor="end">${escape(work)}</text>`,
        `<rect x="${LABEL_WIDTH}" y="${y - 11}" width="${Math.round(ratio * scale)}" height="13" fill="${colour}"/>`,
        `<text x="${LABEL_WIDTH + BAR_WIDTH + 12}" y="${y}">${note}</text>`,
      );
      if (target !== null)
        shapes.push(
          `<rect x="${LABEL_WIDTH + Math.round(target * scale) - 1}" y="${y - 14}" width="2" height="19"/>`,
        );
    }
  }
  const size = `width="${WIDTH}" height="${y + 40}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">`,
    `<rect ${size} fill="#fff"/>`,
    ...shapes,
    `<text x="12" y="${y + 28}">A black mark is a target. A grey bar has none.</text>`,
    '</svg>\n',
  ].join('\n');
}
