using Microsoft.OpenApi;
using TlsPcLink.Core;

namespace TlsPcLink.Web.Api;

/// <summary>What the OpenAPI document says of a route, where its handler's types do not show it.</summary>
internal static class RouteDescriptions
{
    /// <summary>Generated clients use the operation's name, so it never changes.</summary>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string operation, string summary) =>
        route.WithName(operation).WithSummary(summary);

    public static RouteHandlerBuilder ProducesFile(this RouteHandlerBuilder route, string type) =>
        route.Describe(operation => ((OpenApiResponse)operation.Responses!["200"]).AddContent(type));

    public static RouteHandlerBuilder AcceptsJob(this RouteHandlerBuilder route) =>
        route.Describe(operation =>
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Description =
                    $"A job file of at most {Limits.HttpRequestBytes >> 20} MiB: "
                    + "captured bytes, or the notation without <FILE>.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/octet-stream"] = new(),
                    ["text/plain"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String } },
                },
            }
        );

    public static RouteHandlerBuilder AcceptsPicture(this RouteHandlerBuilder route) =>
        route.Describe(operation =>
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Description = $"A PNG, JPEG, GIF, WebP or BMP of at most {Limits.HttpRequestBytes >> 20} MiB.",
                Content = new Dictionary<string, OpenApiMediaType> { ["application/octet-stream"] = new() },
            }
        );

    private static void AddContent(this OpenApiResponse response, string type)
    {
        response.Content ??= new Dictionary<string, OpenApiMediaType>();
        response.Content[type] = new OpenApiMediaType();
    }

    private static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, Action<OpenApiOperation> change) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                change(operation);
                return Task.CompletedTask;
            }
        );
}
