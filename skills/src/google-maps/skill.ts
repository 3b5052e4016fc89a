import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import { MODES, params } from './params.ts';

const places = once(() => import('./places.ts'));
const routes = once(() => import('./routes.ts'));

/**
 * Finds places and measures routes, with Google's Places API (New) and Routes API.
 *
 * `lookup_address` gives up to five places, and prefers those within 50 km of `bias_lat` and `bias_lng`.
 * `compute_route` gives the distance and the travel time, but no directions. Where several places match, the model is
 * told to ask which is meant. An end that is given in words is looked up first, near the other end, so one route can
 * cost three requests. Coordinates count where an end has both.
 *
 * `geocode_address` and `compute_route_by_coords` do the same, for prompts written for SignalWire's TypeScript SDK.
 */
export class GoogleMapsSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'google_maps';
  static override readonly SKILL_DESCRIPTION = 'Finds addresses and businesses, and measures routes, with Google Maps';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override setup(): void {
    this.kit.warmUp(routes);
  }

  override registerTools(): void {
    const { lookup_tool_name, route_tool_name, geocode_tool_name, route_by_coords_tool_name } = this.params;
    const text = z.string().trim().max(300);
    const lat = z.number().min(-90).max(90);
    const lng = z.number().min(-180).max(180);
    const address = text.describe('An address or a business, as the caller said it');
    const search = z.object({
      address,
      bias_lat: lat.optional().describe('Prefer places near this latitude'),
      bias_lng: lng.optional().describe('Prefer places near this longitude'),
    });
    const points = z.object({ origin_lat: lat, origin_lng: lng, dest_lat: lat, dest_lng: lng });
    const mode = z.enum(MODES).optional().describe(`Default: ${this.params.default_mode}`);

    this.defineSearch(
      lookup_tool_name,
      'Find an address or a business, with its coordinates.',
      search.partial().extend({ query: text.optional().describe('The same as address. Give one of the two') }),
    );
    this.defineRoute(
      route_tool_name,
      'Get the distance and travel time of a trip. Give each end as a place or as coordinates.',
      z.object({
        origin: text.optional().describe('The address or business where the trip starts'),
        destination: text.optional().describe('The address or business where it ends'),
        ...points.partial().shape,
        mode,
      }),
    );
    if (geocode_tool_name) this.defineSearch(geocode_tool_name, 'Get the coordinates of an address.', search);
    if (route_by_coords_tool_name) {
      const description = 'Get the distance and travel time between two pairs of coordinates.';
      this.defineRoute(route_by_coords_tool_name, description, points.extend({ mode }));
    }
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `Use ${this.toolName(this.params.lookup_tool_name)} to find an address or a business.`,
      `Use ${this.toolName(this.params.route_tool_name)} for distances and travel times. It gives no directions.`,
      'Where several places match, ask the caller which they mean. Never read coordinates aloud.',
    ];
    return [{ title: 'Maps', bullets }];
  }

  private defineSearch(name: string, description: string, parameters: z.ZodObject): void {
    this.defineTool({
      name,
      description,
      parameters,
      timeoutSecs: this.params.timeout + 1,
      handler: async (args, _rawData, { signal }) => (await places()).lookUp(this, args, signal),
    });
  }

  private defineRoute(name: string, description: string, parameters: z.ZodObject): void {
    this.defineTool({
      name,
      description,
      parameters,
      // One request for each end, and one for the route.
      timeoutSecs: 3 * this.params.timeout + 1,
      handler: async (args, _rawData, { signal }) => (await routes()).measureRoute(this, args, signal),
    });
  }
}
