using System.Text.Json;
using Microsoft.AspNetCore.Routing;

namespace TlsPcLink.Web;

/// <summary>Refuses a query parameter that the OpenAPI document does not list. A misspelt filter would otherwise let a test pass.</summary>
internal static class KnownParameters
{
    private static readonly Lazy<JsonElement> Paths = new(() =>
        JsonElement.Parse(Assets.Read("openapi.json")).GetProperty("paths")
    );

    public static Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        if (
            context.Request.Query.Count > 0
            && context.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: { } route }
            && route.StartsWith("/api/", StringComparison.Ordinal)
        )
        {
            var operation = Paths.Value.GetProperty(route).GetProperty(context.Request.Method.ToLowerInvariant());
            string[] known = operation.TryGetProperty("parameters", out var parameters)
                ?
                [
                    .. from item in parameters.EnumerateArray()
                    where item.GetProperty("in").ValueEquals("query")
                    select $"{item.GetProperty("name")}",
                ]
                : [];
            if (
                context.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is
                { } unknown
            )
            {
                var cure = known.Length == 0 ? "leave it out" : $"use {string.Join(", ", known)}";
                throw new Refusal(StatusCodes.Status400BadRequest, $"This route has no parameter '{unknown}'; {cure}.");
            }
        }

        return next(context);
    }
}
