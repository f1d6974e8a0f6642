// The test of a sample, and its words. Every constant and every p-value comes from view.py.

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const signed = (value) => value.toFixed(2).replace(/^-(?=0\.00)/, "").replace("-", "−");

// Null if the values are all equal, since they then have no shape.
function test(values, { statistic, steps, critical, bell, unlikeBell }) {
  if (values.every((value) => value === values[0])) return null;
  const centre = mean(values);
  const moment = (power) => mean(values.map((value) => (value - centre) ** power));
  const spread = Math.sqrt(moment(2));
  const skewness = moment(3) / spread ** 3, kurtosis = moment(4) / spread ** 4;
  const parts = [
    skewness ** 2 / statistic.skewness_variance,
    (kurtosis - statistic.kurtosis_mean) ** 2 / statistic.kurtosis_variance,
  ];
  const lm = parts[0] + parts[1], rejected = lm >= critical;
  const p = steps.findLast(([least]) => least <= lm)[1];
  const products = [...values].sort((a, b) => a - b).map((value, at) => value * bell[at]);
  const likeness = mean(products) / spread / Math.sqrt(mean(bell.map((z) => z * z)));
  const fooled = !rejected && likeness < unlikeBell;
  return { centre, spread, skewness, kurtosis, parts, lm, p, rejected, fooled };
}

function account(result) {
  if (!result) return "";
  const p = /^[<>]/.test(result.p) ? result.p : `= ${result.p}`;
  return `**LM = ${signed(result.lm)}** gives p ${p}.`;
}

function verdict(result, { level, rarity }) {
  if (!result) return "Values that are all equal have no shape to test. Move one of them.";
  if (result.rejected) return `At the ${level} level, the test **rejects** normality.`;
  const passed = `At the ${level} level, there is **no evidence against normality**.`;
  const rare = `fewer than 1 in ${rarity} normal samples fit the bell so badly`;
  return result.fooled ? `${passed} **The test is fooled:** ${rare}.` : passed;
}
