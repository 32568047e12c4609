import fc from 'fast-check';
import path from 'node:path';
import { inject, vi } from 'vitest';

fc.configureGlobal({ seed: 20260101 });

// Tests run the source, but worker threads can only start from the bundle.
vi.mock('../../src/core/storage/bundle', () => ({ bundledFile: (name) => path.join(inject('bundle'), name) }));
