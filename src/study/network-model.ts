import { join } from 'node:path';
import { dijkstra } from 'graphology-shortest-path';
import { asJson, type Content, writeAtomically } from '../base/atomic.js';
import { type Finding, inputError, quoted, someOf } from '../base/errors.js';
import { type Warn, Warnings } from '../base/warnings.js';
import { type Account, accountOf } from '../model/account.js';
import { withConfig } from '../model/build-config.js';
import type { BuildOptions } from '../model/build-options.js';
import { prepareNetwork } from '../model/prepare-network.js';
import { loadModel } from '../model/store/load.js';
import { readNetworkFile } from '../model/store/stored-network.js';
import { drain } from '../network/drainage.js';
import { createGraph, networkOf } from '../network/graph.js';
import { parseNetwork } from '../network/serialize.js';
import { type NetworkSummary, summarize } from '../network/summary.js';
import { Topology } from '../network/topology.js';
import type { NetworkData, NetworkGraph } from '../network/types.js';
import { diagramPicture } from './diagram-picture.js';
import { exportGraph, type ExportOptions } from './export/export.js';
import { joinAttributes, type JoinOptions, type JoinReport } from './join.js';
import { fingerprintOf, modelFor, type Origin, saveNetwork } from './model-store.js';
import { type Audit, audit } from './operations/audit.js';
import { dag, type DagOptions } from './operations/dag.js';
import { diagram, type DiagramOptions, type DrainageArea } from './operations/diagram.js';
import { partition, type PartitionOptions } from './operations/partition.js';
import { prune, type PruneOptions, type Removal } from './operations/prune.js';
import { Subgraph } from './operations/result-graph.js';
import { subgraph, type SubgraphOptions } from './operations/subgraph.js';
import { Subject } from './operations/subject.js';
import { picture } from './picture.js';
import {
  DESIGN_STORM_MM,
  type Side,
  simplificationCost,
  type SimplificationCost,
} from './simplify/cost.js';
import { exposuresOf, reduce, type SimplifyOptions } from './simplify/simplify.js';
import {
  checkName,
  readSubgraph,
  removalsCsv,
  serializeSubgraph,
  storedSubgraphNames,
  studyFolder,
  subgraphPath,
} from './subgraph-store.js';

export interface Naming {
  /** The subgraph to work on; by default the whole network. */
  of?: string;
  /** The name under which the result is kept; by default the operation's. */
  name?: string;
}

/** What `build` takes to read a source. */
export type SourceOptions = Omit<
  BuildOptions,
  'name' | 'zones' | 'districts' | 'placeColumn' | 'idf' | 'routingStepMin' | 'force' | 'onProgress'
>;

/** A sewer network as a graphology graph, with the named subgraphs of a study. */
export class NetworkModel {
  /** What was assumed or left out, so far. */
  readonly warnings: string[] = [];
  /** The same, each with its code and data. */
  readonly warningDetails: Finding[] = [];
  private readonly warn: Warn = (message, about) => {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.warningDetails.push({ ...about, message });
  };
  /** A stored subgraph is read when it is first wanted; until then this holds its path. */
  private readonly subgraphs = new Map<string, Subgraph | string>();
  /** Tables and pictures for the study's folder, by file name. */
  private readonly attachments = new Map<string, Content>();

  /** @internal */
  constructor(
    private content: NetworkData | NetworkGraph,
    private origin?: Origin,
    private readonly account = origin?.model.account,
  ) {}

  /** Built on first use. Of the operations, only `join` changes it. Call `update` after editing it yourself. */
  get graph(): NetworkGraph {
    if ('links' in this.content) this.content = drainedGraph(this.content);
    return this.content;
  }

  /** @internal */
  get name(): string {
    return this.origin?.model.name ?? 'network';
  }

  /** From a run folder. */
  static read(root: string): NetworkModel {
    const model = loadModel(root);
    const { path, text } = readNetworkFile(root, model);
    const study = new NetworkModel(parseNetwork(path, text), {
      root,
      networkText: text,
      model,
    });
    for (const name of storedSubgraphNames(root))
      study.subgraphs.set(name, subgraphPath(root, name));
    return study;
  }

  /** From GIS layers, or a D-Flow FM or SWMM model, clipped to `region` if that is given. */
  static async fromSource(source: string, options: SourceOptions = {}): Promise<NetworkModel> {
    const read = new Warnings();
    const network = await prepareNetwork(source, await withConfig(options), read.warn);
    const study = new NetworkModel(
      network,
      undefined,
      accountOf(source, network, read.result.warningDetails),
    );
    return Object.assign(study, read.result);
  }

  /** Writes a run folder, with the subgraphs in its `network/`. It replaces another calibrated model only by `force`. */
  write(root: string, { force = false } = {}): void {
    this.origin = saveNetwork(
      root,
      networkOf(this.graph),
      this.origin,
      { force, account: this.account },
      this.warn,
    );
    this.writeResults(root);
  }

  /** @internal Writes what has been added, and leaves the model alone. Returns the paths. */
  writeResults(root: string, names = this.subgraphNames): string[] {
    const fingerprint = fingerprintOf(this.origin);
    const files = names
      .filter((name) => this.subgraphs.get(name) !== subgraphPath(root, name))
      .map((name): [string, Content] => [
        subgraphPath(root, name),
        serializeSubgraph(this.getSubgraph(name), fingerprint),
      ]);
    for (const [file, content] of this.attachments)
      files.push([join(studyFolder(root), file), content]);
    writeAtomically(files);
    return files.map(([path]) => path);
  }

  /** Works out the hydraulic and drainage attributes afresh. */
  update(): void {
    this.content = networkOf(this.graph);
  }

  get subgraphNames(): string[] {
    return [...this.subgraphs.keys()];
  }

  getSubgraph(name: string): Subgraph {
    const held = this.subgraphs.get(name);
    if (held === undefined)
      throw inputError().unknownName(
        `There is no subgraph ${quoted(name)}; there are: ${someOf(this.subgraphNames, 20) || 'none'}`,
      );
    return typeof held === 'string'
      ? this.keep(name, readSubgraph(held, fingerprintOf(this.origin), this.warn))
      : held;
  }

  info(): NetworkSummary & { audit: Audit; account?: Account } {
    const topology = new Topology(this.graph);
    const forest = drain(topology);
    return { ...summarize(topology), audit: audit(topology, forest), account: this.account };
  }

  /** Adds the columns of a file to the nodes or edges. */
  join(options: JoinOptions): Promise<JoinReport> {
    return joinAttributes(this.subject(), options);
  }

  subgraph(options: SubgraphOptions & Naming = {}): Subgraph {
    return this.keep(options.name ?? 'subgraph', subgraph(this.subject(options.of), options));
  }

  dag(options: DagOptions & Naming = {}): Subgraph {
    return this.keep(options.name ?? 'dag', dag(this.subject(options.of), options));
  }

  partition(options: PartitionOptions & Naming = {}): Subgraph {
    return this.keep(options.name ?? 'partition', partition(this.subject(options.of), options));
  }

  prune(options: PruneOptions & Naming = {}): Subgraph & { removed: Removal[] } {
    const { name = 'prune' } = options;
    const result = prune(this.subject(options.of), options);
    this.keep(name, result);
    this.attachments.set(`${name}_removed.csv`, (write) => write(removalsCsv(result.removed)));
    return result;
  }

  diagram(options: DiagramOptions & Naming = {}): { areas: DrainageArea[]; svg: string } {
    const name = checkName(options.name ?? 'diagram');
    const areas = diagram(this.subject(options.of), options);
    const svg = diagramPicture(areas);
    this.attachments.set(`${name}.json`, asJson({ areas })).set(`${name}.svg`, svg);
    return { areas, svg };
  }

  /** The ids of the nodes on the shortest way between two, along the edges as drawn; null if there is none. */
  path(from: string, to: string, { of }: Pick<Naming, 'of'> = {}): string[] | null {
    const subject = this.subject(of);
    subject.nodesNamed([from, to]);
    return dijkstra.bidirectional(subject.source.graph, from, to, 'lengthM');
  }

  /** An SVG map of the network, or of a subgraph over it. */
  picture(name?: string): string {
    return name === undefined
      ? picture('network', this.graph)
      : picture(name, this.getSubgraph(name).graph, this.graph);
  }

  /** A smaller network that behaves like this one. `compare` tells how closely. */
  simplify(options: SimplifyOptions = {}): { model: NetworkModel; removed: Removal[] } {
    const subject = this.subject();
    const exposures = exposuresOf(this.graph.nodes(), this.origin?.model);
    const { network, removed } = reduce(subject, networkOf(this.graph), exposures, options);
    const model = new NetworkModel(network, this.origin, this.account);
    model.attachments.set('simplify_removed.csv', (write) => write(removalsCsv(removed)));
    return { model, removed };
  }

  /** What a simplified network costs against this one: in its totals, and in a two-hour design storm. */
  compare(
    simplified: NetworkModel,
    { stormMm = DESIGN_STORM_MM } = {},
  ): Promise<SimplificationCost> {
    if (!(stormMm > 0 && stormMm <= 300))
      throw inputError().badOption(
        `The design storm must be above 0 and up to 300 mm, not ${stormMm}`,
      );
    return simplificationCost(this.side(), simplified.side(), stormMm);
  }

  /** Returns the paths written. What the format cannot carry goes to `warnings`. */
  export(options: ExportOptions): string[] {
    const { graph } = options.of === undefined ? this : this.getSubgraph(options.of);
    return exportGraph(graph, options, this.warn);
  }

  private side(): Side {
    return {
      topology: new Topology(this.graph),
      model: modelFor(networkOf(this.graph), this.origin, 'network', () => {}),
    };
  }

  private subject(of?: string): Subject {
    return new Subject(
      of === undefined ? Subgraph.of(this.graph) : this.getSubgraph(of),
      this.warn,
    );
  }

  private keep(name: string, graph: Subgraph): Subgraph {
    this.subgraphs.set(checkName(name), graph);
    return graph;
  }
}

function drainedGraph(network: NetworkData): NetworkGraph {
  const graph = createGraph(network);
  drain(new Topology(graph));
  return graph;
}
