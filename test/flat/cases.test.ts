import { describe } from 'vitest';
import { testCases } from './support';

describe('no row is lost from', () => testCases('rows'));

describe('as its producer meant it, Tidescope reads', () => testCases('layouts'));
