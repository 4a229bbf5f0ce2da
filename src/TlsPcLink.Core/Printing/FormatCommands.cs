using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>The label commands, and the system commands that change the stored format.</summary>
internal sealed class FormatCommands(PrinterModel model, PrinterMemory memory, Responder responder)
{
    // The parser gives label commands only after <STX>L.
    private LabelFormat OpenFormat => memory.Format!;

    /// <summary>False if this class does not handle the command.</summary>
    public bool TryExecute(Command command)
    {
        switch (command.Verb)
        {
            case Verb.AddField:
                AddField(command);
                break;
            case Verb.BeginFormat:
                memory.Format = new LabelFormat(command.Start, memory.Settings.Unit);
                responder.Answer(command);
                break;
            case Verb.EndFormat:
                responder.Answer(command);
                break;
            case Verb.SetAttribute when !Enum.IsDefined((FieldAttribute)command.Value):
                responder.Refuse(
                    command,
                    Feedback.CommandError,
                    new(
                        DiagnosticCodes.OutOfRange,
                        $"there is no attribute {command.Value}, so nothing changes",
                        "send A1 (XOR), A2 (OR), A3 (opaque) or A5 (inverse)"
                    )
                );
                break;
            case Verb.SetAttribute:
                SetPlacement(command, OpenFormat.Placement with { Attribute = (FieldAttribute)command.Value });
                break;
            case Verb.MoveRight:
                SetPlacement(command, OpenFormat.Placement with { Right = command.Value });
                break;
            case Verb.MoveUp:
                SetPlacement(command, OpenFormat.Placement with { Up = command.Value });
                break;
            case Verb.Step:
                Step(command);
                break;
            case Verb.SetLabelsPerStep:
                SetLabelsPerStep(command);
                break;
            case Verb.SetQuantity or Verb.SetQuantityBare or Verb.SetFormatQuantity:
                SetQuantity(command);
                break;
            case Verb.ReplaceField:
                Replace(command);
                break;
            default:
                return false;
        }

        return true;
    }

    public void CompleteRefused(ErrorRunCollector run) => memory.Format?.CompleteRefused(run.Command, run.Text);

    private void SetPlacement(Command command, Placement placement)
    {
        OpenFormat.Placement = placement;
        responder.Answer(command);
    }

    private void AddField(Command record)
    {
        var header = RecordHeader.Read(record.Text);
        var refusal =
            OpenFormat.Fields.Count >= model.MaxFields
                ? ($"the format already has {model.MaxFields} fields", "end it with E or X, and begin another")
                : FieldRules.Refusal(header, record.Data.Span, model);
        if (refusal is var (cause, fix))
        {
            responder.Refuse(
                record,
                Feedback.FieldError,
                new(DiagnosticCodes.InvalidField, $"{cause}, so the record is not stored", fix)
            );
            return;
        }

        var field = new Field(record, header, OpenFormat.Placement);
        field = Warn(field, FieldRules.HeaderWarnings(record, header));
        field = Warn(field, FieldRules.DataWarnings(record, header.Type));
        OpenFormat.Fields.Add(field);
        responder.Answer(record);
    }

    private void Step(Command command)
    {
        if (!responder.RequireRange(command, "step", 1, 99))
        {
            return;
        }

        if (OpenFormat.Fields is not [.., { Header.Type: not FieldType.Image } field])
        {
            var cause =
                OpenFormat.Fields.Count == 0
                    ? "there is no field to step"
                    : "the last field is an image, which cannot be stepped";
            responder.Refuse(
                command,
                Feedback.CommandError,
                new(DiagnosticCodes.NoFieldToStep, cause, "send the command right after a text or barcode record")
            );
            return;
        }

        var counter = Counter.Of(command);
        field = KeepWarnings(field, code =>
            code is not (DiagnosticCodes.NothingToStep or DiagnosticCodes.FillNotInBarcode)
        );
        if (field.Header.IsBarcode && !Barcodes.Holds(field.Header.Type, counter.Fill))
        {
            field = Warn(
                field,
                command.Start.Plus(1),
                new(
                    DiagnosticCodes.FillNotInBarcode,
                    $"{field.Header.TypeName} cannot hold the fill character {Notation.Quote(counter.Fill)}, "
                        + "so it keeps its zeros",
                    "fill with 0"
                )
            );
            counter = counter with { Fill = (byte)'0' };
        }

        if (field.Header.Type is FieldType.Code39 or FieldType.Code39WithCheck && counter.Fill == '*')
        {
            field = Warn(field, command.Start.Plus(1), FieldRules.Asterisk);
        }

        OpenFormat.Fields[^1] = WarnIfNothingToStep(field with { Counter = counter }, command);
        responder.Answer(command);
    }

    private void SetLabelsPerStep(Command command)
    {
        if (responder.RequireRange(command, "number of labels between steps", 1, 99))
        {
            OpenFormat.LabelsPerStep = command.Value;
            responder.Answer(command);
        }
    }

    private void SetQuantity(Command command)
    {
        if (!responder.RequireRange(command, "quantity", 1, 9999))
        {
            return;
        }

        if (command.Verb != Verb.SetQuantity)
        {
            responder.Warn(
                command.Start,
                new(
                    DiagnosticCodes.UndocumentedQuantity,
                    $"Q{command.Value:0000} sets the quantity here, but no command list of the printer has it",
                    $"end the format with X, then send <STX>E{command.Value:0000}<STX>G"
                )
            );
        }

        if (memory.Format is { } format)
        {
            format.Quantity = command.Value;
        }
        else
        {
            responder.Warn(
                command.Start,
                new(
                    DiagnosticCodes.NoFormat,
                    "no format is stored, and <STX>L resets the quantity to 1",
                    "set the quantity after the format's X"
                )
            );
        }

        responder.Answer(command);
    }

    private void Replace(Command command)
    {
        var fields = memory.Format?.Fields ?? [];
        if (ReplacementRefusal(command, fields) is var (cause, fix))
        {
            var problem = new Problem(DiagnosticCodes.InvalidReplacement, $"{cause}, so nothing changes", fix);
            responder.Refuse(command, Feedback.FieldError, problem);
            return;
        }

        var index = command.Value - 1;
        var field = KeepWarnings(
            fields[index] with
            {
                Data = command.Data,
                ReplacedAt = command.Start,
            },
            HoldsForAnyData
        );
        field = Warn(field, FieldRules.DataWarnings(command, field.Header.Type));
        fields[index] = WarnIfNothingToStep(field, command);
        responder.Answer(command);
    }

    private (string Cause, string Fix)? ReplacementRefusal(Command command, List<Field> fields)
    {
        var number = command.Value;
        if (fields.ElementAtOrDefault(number - 1) is not { } field)
        {
            return (
                $"there is no field {number:00} among the {fields.Count} stored",
                "count the stored records from 01"
            );
        }

        var refusal = FieldRules.Refusal(field.Header, command.Data.Span, model);
        if (refusal is null && command.Data.Length != field.Data.Length)
        {
            return (
                $"field {number:00} holds {field.Data.Length} bytes, but the new data has {command.Data.Length}",
                "pad the data to the same length"
            );
        }

        return refusal;
    }

    private static bool HoldsForAnyData(string code) =>
        code is DiagnosticCodes.UnusedHeaderBytes or DiagnosticCodes.ImageRotated or DiagnosticCodes.FillNotInBarcode;

    private static Field KeepWarnings(Field field, Func<string, bool> keepsCode) =>
        field with
        {
            Warnings = Array.FindAll(field.Warnings, warning => keepsCode(warning.Code)),
        };

    private Field WarnIfNothingToStep(Field field, Command command)
    {
        if (field.Counter is not { } counter || counter.CanStep(field.Data.Span))
        {
            return field;
        }

        var needed = counter.StepsLetters ? "a digit or letter" : "a digit";
        var problem = new Problem(
            DiagnosticCodes.NothingToStep,
            $"{Notation.Quote(field.Data.Span)} does not end in {needed}, so it stays as it is",
            "put the number at the end of the data"
        );
        return Warn(field, command.Start, problem);
    }

    private Field Warn(Field field, Position at, Problem problem) =>
        Warn(field, [new Diagnostic(Severity.Warning, at, problem)]);

    /// <summary>Reports the warnings, and returns the field with them added.</summary>
    private Field Warn(Field field, Diagnostic[] warnings)
    {
        responder.Warn(warnings);
        return warnings.Length == 0 ? field : field with { Warnings = [.. field.Warnings, .. warnings] };
    }
}
