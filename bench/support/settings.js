/** They are pointed at a loopback address that the guard refuses. */
const PROVIDERS = [
  'TELEGRAM_API',
  'MAX_API',
  'FCM_API',
  'GOOGLE_TOKEN',
  'APNS_API',
  'APNS_SANDBOX_API',
  'TWILIO_API',
];

/** Limits are counted as usual, but are too high to refuse the one client. */
export const BENCH_SETTINGS = {
  PORT: '0',
  COPPER_ALLOWED_NETWORKS: '127.0.0.1/32',
  ...Object.fromEntries(PROVIDERS.map((name) => [`COPPER_${name}_URL`, 'http://127.0.0.2'])),
  COPPER_REQUESTS_PER_MINUTE: '1000000000',
  COPPER_INGEST_REQUESTS_PER_MINUTE: '1000000000',
  COPPER_PORTAL_READS_PER_MINUTE: '1000000000',
};
