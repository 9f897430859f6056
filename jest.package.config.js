import config from './jest.config.js';

export default { ...config, roots: ['test/package'], testPathIgnorePatterns: [] };
