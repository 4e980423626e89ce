export {};

declare const SwaggerUIBundle: (options: Record<string, unknown>) => unknown;

// Left to itself, the viewer would send the description to a validator on the internet.
SwaggerUIBundle({ url: 'openapi.yaml', dom_id: '#viewer', validatorUrl: null, deepLinking: true });
