/** Points every provider at one loopback origin. The address guard refuses the default one, so nothing is contacted. */
export function providerSettings(origin = 'http://127.0.0.2', http2Origin = origin) {
  return {
    COPPER_TELEGRAM_API_URL: `${origin}/telegram`,
    COPPER_MAX_API_URL: `${origin}/max`,
    COPPER_FCM_API_URL: `${origin}/fcm`,
    COPPER_GOOGLE_TOKEN_URL: `${origin}/google/token`,
    COPPER_TWILIO_API_URL: `${origin}/twilio`,
    COPPER_APNS_API_URL: http2Origin,
    COPPER_APNS_SANDBOX_API_URL: `${http2Origin}/sandbox`,
  };
}
