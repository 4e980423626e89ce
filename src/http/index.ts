// `huffd/server`.

export { type AppOptions, buildApp } from './app.js';
export { huffdRoutes, huffdRoutes as default, type PluginOptions } from './plugin.js';
export type { Settings, SettingsInput } from './settings.js';
