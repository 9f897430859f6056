import base from './jest.config.js';

export default { ...base, roots: ['test/browser'], testPathIgnorePatterns: [], testTimeout: 400_000 };
