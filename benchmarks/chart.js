import { ratioOf } from './format.js';

const [WIDTH, LEFT, RIGHT, LINE] = [760, 190, 30, 22];
const TICKS = [0.25, 0.5, 1, 2, 4, 8, 16];
const [LEAST, MOST] = [0.15, 20];

function xOf(lead) {
  const share = Math.log(Math.min(MOST, Math.max(LEAST, lead)) / LEAST) / Math.log(MOST / LEAST);
  return Math.round(LEFT + share * (WIDTH - LEFT - RIGHT));
}

/** A dot for each row, on a logarithmic axis of our lead. `groups` pairs each title with its rows. */
export function drawChart(groups) {
  const marks = [];
  let y = 44;
  for (const [title, rows] of groups) {
    y += LINE + 6;
    marks.push(`<text x="16" y="${y}" font-weight="700">${title}</text>`);
    for (const work of new Set(rows.map((row) => row.work))) {
      y += LINE;
      marks.push(
        `<text x="28" y="${y}">${work}</text>`,
        `<path d="M${LEFT} ${y - 4}H${WIDTH - RIGHT}" stroke="#eef1f0"/>`,
      );
      for (const lead of rows.filter((row) => row.work === work).map(ratioOf)) {
        marks.push(
          `<circle cx="${xOf(lead)}" cy="${y - 4}" r="5" fill="${lead < 1 ? '#c2410c' : '#0c7451'}" opacity=".55"/>`,
        );
      }
    }
  }
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} 58V${y + 8}" stroke="${tick === 1 ? '#17211d' : '#dfe5e2'}"/>`,
    `<text x="${xOf(tick)}" y="52" text-anchor="middle">${tick}×</text>`,
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 24}" font-family="Inter, Helvetica, sans-serif" font-size="13" fill="#17211d">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    '<text x="16" y="24" font-size="15" font-weight="700">Speed beside the fastest peer, at 100,000 and 1,000,000 entries. One dot is one scenario.</text>',
    ...grid,
    ...marks,
    '</svg>\n',
  ].join('\n');
}
