#!/usr/bin/env node
import './check-node.js';

// Loaded only now, because on another version of Node a dependency would fail to load before the check could run.
await import('./cli/run.js');
