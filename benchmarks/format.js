const digits = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');

export function formatValue(value, unit) {
  if (value === undefined) return '–';
  if (unit !== 'ns') return value >= 1e6 ? `${digits(value / 1e6)} M${unit}` : `${digits(value)} ${unit}`;
  return value >= 1e6
    ? `${digits(value / 1e6)} ms`
    : value >= 1e4
      ? `${digits(value / 1e3)} µs`
      : `${digits(value)} ns`;
}

export const formatRatio = (ratio) => (ratio === undefined ? '–' : `${ratio < 10 ? ratio.toFixed(2) : digits(ratio)}×`);

export const scenarioName = ({ name, size }) => name ?? size.toLocaleString('en-US');

/** The best of the others, divided by ours: above 1 we lead. */
export function ratioOf({ values: { evertreap, ...others } }) {
  const rivals = Object.values(others);
  return evertreap === undefined || rivals.length === 0 ? undefined : Math.min(...rivals) / evertreap;
}
