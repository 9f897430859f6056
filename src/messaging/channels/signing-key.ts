import { createPrivateKey } from 'node:crypto';
import { JwtService } from '@nestjs/jwt';
import { asText } from './provider-client.js';
const jwt = new JwtService();

/** A private key in PEM, if it is of the type that the provider needs. Line breaks are often lost or escaped when one is pasted. */
export function readSigningKey(text: unknown, algorithm: 'RS256' | 'ES256'): string | null {
  const base64 = (asText(text) ?? '').replace(/-----[A-Z ]+-----|\\[nr]|\s/g, '');
  try {
    const key = createPrivateKey({ key: Buffer.from(base64, 'base64'), format: 'der', type: 'pkcs8' });
    const pem = key.export({ format: 'pem', type: 'pkcs8' }).toString();
    signToken({}, pem, algorithm);
    return pem;
  } catch {
    return null;
  }
}

export const signToken = (
  claims: object,
  privateKey: string,
  algorithm: 'RS256' | 'ES256',
  keyid?: string,
): string => jwt.sign(claims, { privateKey, algorithm, ...(keyid && { keyid }) });
