using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;

namespace TlsPcLink.Web.Requests;

/// <summary>
/// Checks a request against its handler's parameters, which the OpenAPI document is made from too. The framework would
/// ignore a misspelt filter, which lets a test pass, and would refuse a bad value without a reason.
/// </summary>
internal static class ParameterCheck
{
    public static Task RunAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is RouteEndpoint endpoint && context.Request.Path.StartsWithSegments("/api"))
        {
            Check(context.Request, endpoint);
        }

        return next(context);
    }

    private static void Check(HttpRequest request, RouteEndpoint endpoint)
    {
        var parameters = endpoint
            .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Select(binding => binding.ParameterInfo)
            .Where(IsText)
            .ToList();
        var inQuery = parameters.FindAll(parameter => !request.RouteValues.ContainsKey(parameter.Name!));
        var names = inQuery.ConvertAll(parameter => parameter.Name!);
        if (request.Query.Keys.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            var cure = names.Count == 0 ? "leave it out" : $"use {string.Join(", ", names)}";
            throw new Refusal(StatusCodes.Status400BadRequest, $"This route has no parameter '{unknown}'; {cure}.");
        }

        // An empty value counts as none, as a form with an empty box sends it.
        var given = request.Query.Where(pair => pair.Value.ToString().Length > 0);
        request.Query = new QueryCollection(given.ToDictionary(StringComparer.OrdinalIgnoreCase));
        foreach (var parameter in parameters)
        {
            var name = parameter.Name!;
            var text = request.RouteValues[name] as string ?? request.Query[name].ToString();
            if (text.Length > 0 && Wanted(parameter, text, inQuery.Contains(parameter)) is { } wanted)
            {
                throw Refusal.OfValue(name, wanted);
            }
        }
    }

    private static Type TypeOf(ParameterInfo parameter) =>
        Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;

    private static bool IsText(ParameterInfo parameter) =>
        TypeOf(parameter).IsPrimitive || TypeOf(parameter) == typeof(string);

    /// <summary>What the parameter takes, in words. Null if it takes this text.</summary>
    private static string? Wanted(ParameterInfo parameter, string text, bool isInQuery)
    {
        var type = TypeOf(parameter);
        if (type == typeof(bool))
        {
            return text is "true" or "false" ? null : "true or false";
        }

        if (type == typeof(string))
        {
            // An unknown name in the path is a 404, which the handler gives.
            var allowed = isInQuery ? parameter.GetCustomAttribute<AllowedValuesAttribute>()?.Values : null;
            return allowed is null || allowed.Contains(text) ? null : string.Join(" or ", allowed);
        }

        var range = parameter.GetCustomAttribute<RangeAttribute>();
        var least = (int?)range?.Minimum ?? 0;
        var most = (int?)range?.Maximum ?? int.MaxValue;
        var style = type == typeof(int) ? NumberStyles.None : NumberStyles.AllowDecimalPoint;
        if (
            decimal.TryParse(text, style, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most
        )
        {
            return null;
        }

        return $"a {(type == typeof(int) ? "whole number" : "number")} from {least} to {most}";
    }
}
