import { z } from 'zod';

export const adminOptions = z.object({});
