import { join, resolve } from 'node:path';
import { asJson, writeAtomically } from '../base/atomic.js';
import { inputError } from '../base/errors.js';
import { refuseToReplaceCalibrated } from '../model/store/save.js';
import { elementsOf } from '../network/topology.js';
import type { BackgroundOptions } from '../report/background.js';
import type { JoinReport } from './join.js';
import { NetworkModel } from './network-model.js';
import { valueOf } from './operations/attributes.js';
import type { DrainageArea } from './operations/diagram.js';
import { picture } from './picture.js';
import { doubtsAbout, type SimplificationCost } from './simplify/cost.js';
import type { SimplifyOptions } from './simplify/simplify.js';
import { studyFolder } from './subgraph-store.js';

type GraphOperation = 'subgraph' | 'dag' | 'partition' | 'prune';

/** What a step may draw of its result. Only `partition` and `simplify` have a page. */
interface DrawingOptions extends BackgroundOptions {
  picture?: string;
  report?: boolean;
}

type OptionsOf = {
  [Name in GraphOperation | 'diagram']: NonNullable<Parameters<NetworkModel[Name]>[0]> &
    DrawingOptions;
} & {
  [Name in 'join' | 'export']: Parameters<NetworkModel[Name]>[0];
} & {
  simplify: SimplifyOptions & DrawingOptions & { out: string; stormMm?: number; force?: boolean };
};

/** One operation with its options: a command, or a line of a recipe. */
export type Step = Partial<OptionsOf>;

export interface StepResult {
  files: string[];
  subgraph?: { name: string; nodes: number; edges: number; parts?: number };
  join?: JoinReport;
  areas?: DrainageArea[];
  cost?: SimplificationCost;
}

/** Runs steps on a run folder, and stores the result of each. After `simplify`, they go on in the new folder. */
export class Study {
  private model: NetworkModel;
  private readonly earlierWarnings: string[] = [];

  constructor(private root: string) {
    this.model = NetworkModel.read(root);
  }

  /** Those since the last call. */
  takeWarnings(): string[] {
    return [...this.earlierWarnings.splice(0), ...this.model.warnings.splice(0)];
  }

  async run(step: Step): Promise<StepResult> {
    const { model, root } = this;
    if (step.simplify) return this.simplify(step.simplify);
    if (step.export) return { files: model.export(step.export) };
    if (step.join) {
      const report = await model.join(step.join);
      model.write(root);
      return { join: report, files: [] };
    }
    if (step.diagram) {
      const { areas, svg } = model.diagram(step.diagram);
      return {
        areas,
        files: [...model.writeResults(root, []), ...writePicture(step.diagram.picture, () => svg)],
      };
    }

    const operation = Object.keys(step)[0] as GraphOperation;
    const { name = operation, picture: picturePath } = step[operation]!;
    model[operation](step[operation] as object);
    const { nodes, links } = model.getSubgraph(name).elements;
    const parts = step.partition && new Set(nodes.map((node) => valueOf(node, 'part'))).size;
    return {
      subgraph: { name, nodes: nodes.length, edges: links.length, parts },
      files: [
        ...model.writeResults(root, [name]),
        ...writePicture(picturePath, () => model.picture(name)),
        ...(step.partition?.report ? await this.writePartitionPage(name, step.partition) : []),
      ],
    };
  }

  private async writePartitionPage(
    name: string,
    { of, tiles }: OptionsOf['partition'],
  ): Promise<string[]> {
    const { model, root } = this;
    const { partitionPage } = await import('./pages.js');
    const { elements: after, crs } = model.getSubgraph(name);
    const before = of === undefined ? elementsOf(model.graph) : model.getSubgraph(of).elements;
    return writePage(root, name, partitionPage({ name: model.name, crs, tiles, before, after }));
  }

  private async simplify(options: OptionsOf['simplify']): Promise<StepResult> {
    const { out, force } = options;
    if (resolve(out) === resolve(this.root))
      throw inputError(out).wouldOverwrite(
        'holds the full model; write the simplified one to another folder',
      );
    if (!force) refuseToReplaceCalibrated(out);
    const full = this.model;
    const { model } = full.simplify(options);
    model.write(out, { force });
    const cost = await full.compare(model, options);
    const report = writeFile(join(studyFolder(out), 'simplify.json'), asJson(cost));

    this.earlierWarnings.push(...full.warnings, ...doubtsAbout(cost));
    [this.model, this.root] = [model, out];
    const pictures = writePicture(options.picture, () =>
      picture('simplified', model.graph, full.graph),
    );
    const pages = options.report ? await writeSimplificationPage(full, model, cost, options) : [];
    const removals = join(studyFolder(out), 'simplify_removed.csv');
    return { cost, files: [join(out, 'model'), removals, ...report, ...pictures, ...pages] };
  }
}

async function writeSimplificationPage(
  { name, graph }: NetworkModel,
  simplified: NetworkModel,
  cost: SimplificationCost,
  { out, tiles }: OptionsOf['simplify'],
): Promise<string[]> {
  const { simplificationPage } = await import('./pages.js');
  const [before, after] = [graph, simplified.graph].map(elementsOf);
  const compared = { name, crs: graph.getAttribute('crs'), tiles, before, after };
  return writePage(out, 'simplify', simplificationPage(compared, cost));
}

function writeFile(path: string, content: string): string[] {
  writeAtomically([[path, content]]);
  return [path];
}

function writePage(root: string, name: string, html: string): string[] {
  return writeFile(join(root, 'output', `${name}.html`), html);
}

function writePicture(path: string | undefined, draw: () => string): string[] {
  if (path === undefined) return [];
  if (!/\.svg$/i.test(path))
    throw inputError(path).badOption('a picture is SVG, so its name must end in .svg');
  return writeFile(path, draw());
}
