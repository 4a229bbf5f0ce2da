using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using TlsPcLink.Web.Json;

namespace TlsPcLink.Web.Api;

/// <summary>Sets up the OpenAPI document, which is generated from the routes and their records.</summary>
internal static class ApiDocument
{
    public const string Route = "/openapi.json";

    public static void Configure(OpenApiOptions options)
    {
        options.CreateSchemaReferenceId = SchemaName;
        options.AddSchemaTransformer(DescribeMembers);
        options.AddOperationTransformer(DescribeOperationAsync);
        options.AddDocumentTransformer(DescribeApi);
    }

    // Label, not LabelResponse: generated clients make these names their types.
    private static string? SchemaName(JsonTypeInfo type) =>
        OpenApiOptions
            .CreateDefaultSchemaReferenceId(type)
            ?.Replace("Response", "", StringComparison.Ordinal)
            .Replace("Json", "", StringComparison.Ordinal);

    private static Task DescribeMembers(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancellation
    )
    {
        ListAllowedValues(schema, context.JsonPropertyInfo?.AttributeProvider);

        // The generator takes a property that cannot be set for one that may be null.
        if (context.JsonPropertyInfo is { Set: null, IsGetNullable: false })
        {
            schema.Type &= ~JsonSchemaType.Null;
        }

        // A response has each of its keys, except those that are left out when they are null.
        if (
            context.JsonTypeInfo.Kind == JsonTypeInfoKind.Object
            && !context.JsonTypeInfo.Type.Name.EndsWith("Request", StringComparison.Ordinal)
        )
        {
            var always = context.JsonTypeInfo.Properties.Where(member =>
                Find<JsonIgnoreAttribute>(member.AttributeProvider) is null
            );
            schema.Required = always.Select(member => member.Name).ToHashSet();
        }

        return Task.CompletedTask;
    }

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        foreach (var described in context.Description.ParameterDescriptions)
        {
            var parameter = operation.Parameters?.FirstOrDefault(parameter => parameter.Name == described.Name);
            if (parameter?.Schema is OpenApiSchema schema)
            {
                ListAllowedValues(
                    schema,
                    (described.ParameterDescriptor as IParameterInfoParameterDescriptor)?.ParameterInfo
                );
            }
        }

        operation.Tags = null;

        const string Name = "Problem";
        context.Document!.AddComponent(
            Name,
            await context.GetOrCreateSchemaAsync(typeof(ProblemResponse), null, cancellation)
        );
        var problem = new OpenApiMediaType { Schema = new OpenApiSchemaReference(Name, context.Document) };
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "Refused.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = problem },
        };
    }

    private static Task DescribeApi(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new OpenApiInfo
        {
            Title = "TLS PC Link emulator",
            Version = "1",
            Description =
                "See labels, read the printer's state and raise faults. "
                + "Keys may be added, but are never changed or removed.",
        };

        // Tags would put the names of our classes into generated clients.
        document.Tags = null;

        // The generator leaves its own route out.
        var json = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() };
        var self = new OpenApiOperation
        {
            OperationId = "openApi",
            Summary = "This document.",
            Responses = new()
            {
                ["200"] = new OpenApiResponse { Description = "OK", Content = json },
            },
        };
        document.Paths[Route] = new OpenApiPathItem { Operations = new() { [HttpMethod.Get] = self } };

        // The token is needed only if the emulator was given one.
        document.AddComponent("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security =
        [
            [],
            new() { [new OpenApiSecuritySchemeReference("token", document)] = [] },
        ];
        return Task.CompletedTask;
    }

    private static void ListAllowedValues(OpenApiSchema schema, ICustomAttributeProvider? member)
    {
        if (Find<AllowedValuesAttribute>(member) is { } allowed)
        {
            schema.Enum = [.. allowed.Values.Select(ToJson)];
        }
    }

    private static JsonNode ToJson(object? value) =>
        value is int number ? JsonValue.Create(number) : JsonValue.Create($"{value}");

    private static T? Find<T>(ICustomAttributeProvider? member) =>
        member is null ? default : member.GetCustomAttributes(inherit: true).OfType<T>().FirstOrDefault();
}
