import { createSecretKey, type KeyObject } from 'node:crypto';
import type { Settings } from '../../platform/config/settings.js';

/** Given a string, jsonwebtoken first tries to parse it as a public key, and that slow attempt fails for every token. */
export const signingKey = ({ env }: Settings): KeyObject =>
  createSecretKey(Buffer.from(env.COPPER_JWT_SECRET));
