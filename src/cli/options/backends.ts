import { z } from 'zod';

export const backendsOptions = z.object({});
