import { expect, it } from 'vitest';
import { ticksOn, tickText } from '../../src/renderer/chart-tools/axes';
import { exactLengthText, figureText, percentText, readLength } from '../../src/renderer/chart-tools/figures';

it('reads lengths of time, and nothing else', () => {
  const lengths = ['1 min', '1m', '0.1s', ' 2 h ', '500 us', '1 分钟'];
  expect(lengths.map((text) => readLength(text, 'ms'))).toEqual([60_000, 60_000, 100, 7_200_000, 0.5, 60_000]);
  for (const text of ['', '60', '1M', '-1 s', '1,5 s', '1 constructor']) expect(readLength(text, 'ms')).toBeUndefined();
});

it('rounds figures without changing what they say', () => {
  const figures = [0.1 + 0.2, 123_456_789.4, 2n ** 62n, 0, NaN];
  expect(figures.map((value) => figureText(value))).toEqual(['0.3', '123456789', '4611686018427387904', '0', '']);
  expect([0, 1e-9, 0.25, 0.99999, 1].map(percentText)).toEqual(['0%', '<0.1%', '25%', '>99.9%', '100%']);
  const lengths = [90_061_001n, 1500n * 86_400_000n].map((ticks) =>
    exactLengthText(ticks, { unit: 'ms', zone: '+08:00' }),
  );
  expect(lengths).toEqual(['1d 01:01:01.001', '1,500 d']);
});

it.each([
  [{ min: 0.1, max: 0.4 }, ['0.1', '0.2', '0.3', '0.4']],
  [{ min: 0, max: 1, isWhole: true }, ['0', '1']],
  [{ min: 7, max: 7 }, ['7']],
  [{ min: 3e-6, max: 0.5, isLogarithmic: true }, ['0.0001', '0.01']],
  [{ min: -Number.MAX_VALUE, max: Number.MAX_VALUE }, ['-1e308', '0', '1e308']],
])('gives the axis %j round ticks', (axis, ticks) => {
  expect(ticksOn({ title: '', ...axis }, 4).map(tickText)).toEqual(ticks);
});
