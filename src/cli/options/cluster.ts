import { z } from 'zod';

export const clusterOptions = z.object({
  kubeconfig: z.string().optional().describe('Reach the cluster through this file. In a pod, its own account is used.'),
});
