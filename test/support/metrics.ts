/** The sum of a metric's values that have these labels. */
export async function metricOf(copper, name, labels = {}) {
  const { registry } = await copper.service('platform/metrics/metrics.service', 'MetricsService');
  const { values } = await registry.getSingleMetric(`copper_${name}`).get();
  return values
    .filter((each) => Object.entries(labels).every(([label, value]) => each.labels[label] === value))
    .reduce((sum, { value }) => sum + value, 0);
}
