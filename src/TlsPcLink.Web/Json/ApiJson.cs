using System.Text.Json.Serialization;

namespace TlsPcLink.Web.Json;

/// <summary>Every type that the API reads or writes.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, AllowDuplicateProperties = false)]
[JsonSerializable(typeof(ConvertedImageResponse))]
[JsonSerializable(typeof(DiagnosticListResponse))]
[JsonSerializable(typeof(HealthResponse))]
[JsonSerializable(typeof(JobListResponse))]
[JsonSerializable(typeof(JobWireResponse))]
[JsonSerializable(typeof(LabelListResponse))]
[JsonSerializable(typeof(MadePrinterListResponse))]
[JsonSerializable(typeof(PrinterRequest))]
[JsonSerializable(typeof(MediaRequest))]
[JsonSerializable(typeof(PrinterResponse))]
[JsonSerializable(typeof(ProblemResponse))]
[JsonSerializable(typeof(RenderResponse))]
[JsonSerializable(typeof(SampleListResponse))]
[JsonSerializable(typeof(SendResponse))]
[JsonSerializable(typeof(WireListResponse))]
[JsonSerializable(typeof(bool?))]
[JsonSerializable(typeof(double?))]
[JsonSerializable(typeof(Stream))]
internal sealed partial class ApiJson : JsonSerializerContext;
