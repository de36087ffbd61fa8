export function logistic(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

/** −ln of the probability that a logit gives to what happened, without overflow. */
export function logLoss(logit: number, outcome: number): number {
  return Math.max(logit, 0) - outcome * logit + Math.log1p(Math.exp(-Math.abs(logit)));
}
