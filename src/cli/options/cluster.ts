import { z } from 'zod';
import { duration, label, objectName } from '../../api/fields.js';
import { toMilliseconds } from '../../api/units.js';
import { path } from './core.js';

const secondsOrMore = duration.refine((value) => toMilliseconds(value) >= 2000, 'must be at least 2s');

export const clusterOptions = z.object({
  kubeconfig: path.optional().describe('Reach the cluster through this file. In a pod, its own account is used.'),
  watchTimeout: secondsOrMore
    .default('30s')
    .describe('How long a watch on the API server lasts. A silent connection is given up soon after.'),
  ownNamespace: label
    .optional()
    .describe("Where the Lease and the install's other objects are. The pod's or the context's namespace unless set."),
  replicaName: objectName
    .optional()
    .describe("This replica's name in the Lease and among its peers: its pod's name. Made up unless set."),
  lease: objectName.optional().describe('Elect the replica that writes on this Lease. Without it, this one writes.'),
  leaseDuration: secondsOrMore.default('15s').describe('How long after a leader dies another may take over.'),
  peers: label
    .optional()
    .describe('The Service whose endpoints, on the port named "probes", are the replicas of this install.'),
  service: label
    .optional()
    .describe(
      "Keep this Service's ports in step with the Balancers. Its manifest is service.yaml in the ConfigMap of the same name.",
    ),
  servicePortDelay: duration
    .default('3s')
    .describe("How long the cluster's network needs to carry a new port of that Service. Programmed waits for it."),
  publishConfigMap: objectName
    .optional()
    .describe('Publish the config, with members written in, to this ConfigMap for an nginx that runs elsewhere.'),
});
