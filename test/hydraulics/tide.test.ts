import { expect, test } from 'vitest';
import { equilibriumAt, isConstituent, speedDegPerH, tideAt } from '../../src/hydraulics/tide.js';

const apartDeg = (a, b) => Math.abs(((((a - b) % 360) + 540) % 360) - 180);

// The standard speeds, in degrees per hour.
test.each(
  Object.entries({
    SA: 0.0410686,
    SSA: 0.0821373,
    MM: 0.5443747,
    MSF: 1.0158958,
    MF: 1.0980331,
    '2Q1': 12.8542862,
    SIGMA1: 12.9271398,
    Q1: 13.3986609,
    RO1: 13.4715145,
    O1: 13.9430356,
    P1: 14.9589314,
    S1: 15,
    K1: 15.0410686,
    J1: 15.5854433,
    OO1: 16.1391017,
    EPSILON2: 27.4238337,
    MNS2: 27.4238337,
    '2N2': 27.8953548,
    MU2: 27.9682084,
    N2: 28.4397295,
    NU2: 28.5125831,
    M2: 28.9841042,
    LABDA2: 29.4556253,
    L2: 29.5284789,
    '2MN2': 29.5284789,
    T2: 29.9589333,
    S2: 30,
    R2: 30.0410667,
    K2: 30.0821373,
    MSN2: 30.5443747,
    '2SM2': 31.0158958,
    MO3: 42.9271398,
    '2MK3': 42.9271398,
    M3: 43.4761563,
    MK3: 44.0251729,
    MN4: 57.4238337,
    M4: 57.9682084,
    MS4: 58.9841042,
    MK4: 59.0662415,
    S4: 60,
    '2MN6': 86.407938,
    M6: 86.9523127,
    '2MS6': 87.9682084,
    S6: 90,
    M8: 115.9364166,
    '3MS8': 116.9523127,
    M10: 144.920521,
  }),
)('%s turns %d degrees in an hour', (name, speed) => {
  expect(speedDegPerH(name)).toBeCloseTo(speed, 5);
});

test('knows no other names', () => {
  expect(['X9', 'constructor'].some(isConstituent)).toBe(false);
});

// Schureman's longitudes at the start of 1900, and his closed forms for the moon's node, where the code has series.
test.each([1900, 1985, 2024, 2031])("the arguments and factors of %d are Schureman's", (year) => {
  const timeMs = Date.UTC(year, 0, 1);
  const days = (timeMs - Date.UTC(1900, 0, 1)) / 86_400_000;
  const [T, s, h, p, N] = [
    180,
    277.026 + 13.1763968 * days,
    280.19 + 0.98564734 * days,
    334.384 + 0.111404 * days,
    259.156 - 0.0529539 * days,
  ];
  const rad = Math.PI / 180;
  const [sin, cos, tan] = [Math.sin, Math.cos, Math.tan].map((wave) => (deg) => wave(rad * deg));
  const I = Math.acos(0.9137 - 0.03569 * cos(N)) / rad;
  const [plus, minus] = [1.01883, 0.64412].map((k) => Math.atan(k * tan(N / 2)) / rad);
  const [nu, xi] = [plus - minus, N - plus - minus];
  const nu1 = Math.atan2(sin(2 * I) * sin(nu), sin(2 * I) * cos(nu) + 0.3347) / rad;
  const nu2 = Math.atan2(sin(I) ** 2 * sin(2 * nu), sin(I) ** 2 * cos(2 * nu) + 0.0727) / rad;
  const [fM2, M2] = [cos(I / 2) ** 4 / 0.9154, 2 * (T - s + h + xi - nu)];
  const [x, y] = [
    1 - 6 * tan(I / 2) ** 2 * cos(2 * (p - xi)),
    6 * tan(I / 2) ** 2 * sin(2 * (p - xi)),
  ];
  const expected = {
    S2: [1, 0],
    P1: [1, T - h + 90],
    M2: [fM2, M2],
    N2: [fM2, M2 - s + p],
    M4: [fM2 ** 2, 2 * M2],
    '2SM2': [fM2, -M2],
    M3: [cos(I / 2) ** 6 / 0.8758, 3 * (T - s + h + xi - nu)],
    L2: [fM2 * Math.hypot(x, y), M2 + s - p + 180 - Math.atan2(y, x) / rad],
    O1: [(sin(I) * cos(I / 2) ** 2) / 0.38, T - 2 * s + h + 90 + 2 * xi - nu],
    J1: [sin(2 * I) / 0.7214, T + s + h - p - 90 - nu],
    OO1: [(sin(I) * sin(I / 2) ** 2) / 0.0164, T + 2 * s + h - 90 - 2 * xi - nu],
    K1: [
      Math.sqrt(0.8965 * sin(2 * I) ** 2 + 0.6001 * sin(2 * I) * cos(nu) + 0.1006),
      T + h - 90 - nu1,
    ],
    K2: [
      Math.sqrt(19.0444 * sin(I) ** 4 + 2.7702 * sin(I) ** 2 * cos(2 * nu) + 0.0981),
      2 * (T + h) - nu2,
    ],
    MF: [sin(I) ** 2 / 0.1578, 2 * s - 2 * xi],
    MM: [(2 / 3 - sin(I) ** 2) / 0.5021, s - p],
  };
  for (const [name, [f, argumentDeg]] of Object.entries(expected)) {
    const own = equilibriumAt(name, timeMs);
    expect(Math.abs(own.f / f - 1), name).toBeLessThan(0.015);
    expect(apartDeg(own.argumentDeg, argumentDeg), name).toBeLessThan(name === 'L2' ? 1.5 : 0.3);
  }
});

test('S2 with a lag of 60 degrees peaks at 2 and 14 o’clock', () => {
  const tide = [{ name: 'S2', amplitudeM: 0.5, phaseDeg: 60 }];
  const levelsM = [2, 5, 8, 14].map((hour) => tideAt(tide, Date.UTC(2024, 5, 1, hour)));
  expect(levelsM).toEqual([0.5, 0, -0.5, 0.5].map((levelM) => expect.closeTo(levelM, 6)));
});

test('the tide runs on smoothly over midnight', () => {
  const tide = ['M2', 'K1', 'M3'].map((name) => ({ name, amplitudeM: 1, phaseDeg: 10 }));
  const midnightMs = Date.UTC(2025, 0, 1);
  expect(tideAt(tide, midnightMs - 1)).toBeCloseTo(tideAt(tide, midnightMs), 3);
});
