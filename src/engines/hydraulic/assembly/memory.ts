// The arrays that `../simd.ts` lays out.
import { Bytes, Ints, Singles, unset, Vectors } from '../../../base/assembly/arrays';

export let nodeCount = 0;
export let linkCount = 0;
export let conduitCount = 0;

// As in `../network.ts`, with the rain's weights and the inflows.
export let kinds = unset<Ints>();
export let layerStarts = unset<Ints>();
export let linkEnds = unset<Ints>();
export let linkStarts = unset<Ints>();
export let linksAt = unset<Ints>();
export let starts = unset<Ints>();
export let neighbours = unset<Ints>();

export let pairStarts = unset<Ints>();
export let pairEntries = unset<Ints>();
export let patchStarts = unset<Ints>();
export let wayStarts = unset<Ints>();
export let wayTargets = unset<Ints>();
export let rainOffsets = unset<Ints>();
export let rainColumns = unset<Ints>();
export let streetDepthsM = unset<Singles>();
export let layers = unset<Singles>();
export let conduits = unset<Singles>();
export let shapes = unset<Singles>();
export let patches = unset<Singles>();
export let wayGains = unset<Singles>();
export let rainWeights = unset<Singles>();
export let inflows = unset<Singles>();

// As in `../loops.ts`.
export let depths = unset<Vectors>();
export let volumes = unset<Vectors>();
export let heldVolumes = unset<Vectors>();
export let areas = unset<Vectors>();
export let runoffs = unset<Vectors>();
export let changes = unset<Vectors>();
export let storageRates = unset<Vectors>();
export let highestDepths = unset<Vectors>();
export let spilledVolumes = unset<Vectors>();
export let pondedVolumes = unset<Vectors>();
export let floodStarts = unset<Vectors>();
export let floodDurations = unset<Vectors>();
export let nearDurations = unset<Vectors>();
export let fastestRises = unset<Vectors>();
export let oldDepths = unset<Vectors>();
export let flows = unset<Vectors>();
export let oldFlows = unset<Vectors>();
export let fromGains = unset<Vectors>();
export let toGains = unset<Vectors>();
export let trialFlows = unset<Vectors>();
export let waters = unset<Vectors>();
export let soakeds = unset<Vectors>();
export let worns = unset<Vectors>();
export let couplings = unset<Vectors>();
export let rain = unset<Vectors>();
export let sums = unset<Vectors>();
export let isActive = unset<Bytes>();

/** The layer of each node's storage in which its depth lies. Most changes stay within it. */
export let layerBottoms = unset<Vectors>();
export let layerTops = unset<Vectors>();

export let isUnsettled = unset<Bytes>();
export let isLinkActive = unset<Bytes>();
export let activeNodes = unset<Ints>();
export let activeLinks = unset<Ints>();
export let unsettledNodes = unset<Ints>();
