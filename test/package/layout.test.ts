import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/cli.js';

const pathsIn = (folder) => readdirSync(join(PROJECT, folder), { recursive: true });

test('no files import each other in a circle', () => {
  const files = pathsIn('src').filter((path) => path.endsWith('.ts'));
  const imports = new Map(
    files.map((path) => {
      const text = readFileSync(join(PROJECT, 'src', path), 'utf8');
      const targets = [...text.matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)];
      return [path, targets.map(([, target]) => join(dirname(path), `${target}.ts`))];
    }),
  );
  const [circles, done] = [[], new Set()];
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push(trail.slice(trail.indexOf(path)).join(' > '));
    else if (!done.has(path)) for (const next of imports.get(path)) visit(next, [...trail, path]);
    done.add(path);
  };
  for (const path of files) visit(path, []);
  expect(circles).toEqual([]);
});

test('the tests lie in folders that the source has too', () => {
  const known = new Set([...pathsIn('src'), 'mutation', 'package']);
  const tests = pathsIn('test').filter((path) => path.endsWith('.test.ts'));
  expect(tests.filter((path) => !known.has(dirname(path)))).toEqual([]);
});
