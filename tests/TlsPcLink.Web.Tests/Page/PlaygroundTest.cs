using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>The playground's parts, and the steps that its tests share.</summary>
[Collection(nameof(PlaygroundTest))]
public abstract class PlaygroundTest(Chromium chromium) : PageTest(chromium)
{
    protected const string TwoFields = $"<STX>L\n{TextAt20}ONE\n190000600500010TWO\nE\n";

    /// <summary>What the page sets before a format of its own.</summary>
    protected const string Settings = "<STX>n<STX>O+00<STX>o+00<STX>b+00<STX>P0000<STX>S0000<STX>c\n";

    protected ILocator Job => Page.Locator("#job");

    protected ILocator Boxes => Page.Locator("#preview .box");

    protected ILocator Picture => Page.Locator("#preview img");

    protected ILocator Control(string name) => Page.Locator($"#field-{name}");

    protected async Task TypeAsync(string job, string printed)
    {
        await OpenTabAsync("playground");
        await Job.FillAsync(job);
        await Expect(Picture).ToHaveAttributeAsync("alt", $"Label 1: {printed}");
    }

    protected async Task AddAsync(string kind, string data)
    {
        await FillFormAsync(kind, data);
        await Expect(Page.Locator("#add-dialog")).ToBeHiddenAsync();
    }

    protected async Task FillFormAsync(string kind, string data)
    {
        await Page.Locator("#add-field").ClickAsync();
        await Page.GetByLabel("Kind").SelectOptionAsync(kind);
        await Page.Locator("#add-data").FillAsync(data);
        await Button("Add").ClickAsync();
    }

    protected async Task AddLogoAsync(int dots)
    {
        await DropAsync("logo.png", "image/png", await File.ReadAllBytesAsync(Repository.PathOf("docs/logo.png")));
        await Page.GetByLabel("Width").FillAsync($"{dots}dots");
        await Expect(Page.GetByAltText("The logo's dots")).ToHaveJSPropertyAsync("naturalWidth", dots);
        await Button("Add").ClickAsync();
        await Expect(Page.Locator("#add-dialog")).ToBeHiddenAsync();
    }
}
