/** The text of each device's schema, by its name. rollup.config.ts makes this module from devices/. */
declare module "virtual:device-schemas" {
  const schemas: Record<string, string>;
  export default schemas;
}
