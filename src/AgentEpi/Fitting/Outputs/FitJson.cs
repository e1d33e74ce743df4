using System.Globalization;
using System.Text.Json.Nodes;
using AgentEpi.Estimates;
using AgentEpi.Fitting.Forecasts;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Fitting.Outputs;

/// <summary>The contents of fit.json.</summary>
internal static class FitJson
{
    private const int Format = 1;

    public static JsonObject Of(Fit[] fits)
    {
        var settings = fits[0].Settings;
        bool isAbc = settings.Method == SearchMethod.Abc;
        var json = new JsonObject
        {
            ["format"] = Format,
            ["model"] =
                isAbc ? "agents"
                : settings.IsDaily ? "daily"
                : "twin",
            ["method"] = FitOptions.MethodNames[(int)settings.Method],
            ["loss_function"] = isAbc ? null : FitOptions.LossNames[(int)settings.Loss],
            ["draws"] = fits[0].DrawRows.Length,
            ["drift_per_week"] = settings.Drift.PerWeek,
            ["damping_per_week"] = settings.Drift.DampingPerWeek,
            ["seed"] = fits[0].Scenario.Seed,
        };
        if (fits is [{ Region: null } only])
        {
            return Add(json, only);
        }

        json["regions"] = Keyed(fits, fit => fit.Region!, fit => Add([], fit));
        json["backtest"] = Of(Backtest.Pool(fits.SelectMany(fit => fit.Backtests)));
        return json;
    }

    private static JsonObject Add(JsonObject json, Fit fit)
    {
        JsonObject Interval(Estimate estimate) =>
            new()
            {
                ["estimate"] = JsonText.Finite(estimate.Value),
                ["low"] = JsonText.Finite(fit.HasIntervals ? estimate.Low : null),
                ["high"] = JsonText.Finite(fit.HasIntervals ? estimate.High : null),
            };

        json["scenario"] = fit.Scenario.Name;
        json["start_date"] = fit.Scenario.StartDate?.ToString("O", CultureInfo.InvariantCulture);
        json["last_fitted_day"] = fit.LastDay;
        json["uncertainty"] = FitOptions.UncertaintyNames[(int)fit.Uncertainty];
        json["loss"] = JsonText.Finite(fit.Loss);
        json["parameters"] = Keyed(
            fit.Parameters,
            parameter => parameter.Free.Key,
            parameter =>
            {
                var entry = Interval(parameter.Estimate);
                (entry["range"], entry["on_bound"], entry["identifiable"]) = (
                    new JsonArray(parameter.Free.Low, parameter.Free.High),
                    parameter.IsOnBound,
                    !parameter.IsLoose
                );
                return entry;
            }
        );
        json["outcomes"] = Keyed(fit.OutcomeList, outcome => outcome.Name, outcome => Interval(outcome.Estimate));
        json["series"] = Keyed(
            fit.Series,
            series => series.Target.Name,
            series => new JsonObject
            {
                ["column"] = series.Target.Label,
                ["weight"] = series.Target.Weight,
                ["points"] = series.Target.Days.Length,
                ["relative_l1_error"] = JsonText.Finite(series.RelativeError),
                ["dispersion"] = series.Dispersion,
            }
        );
        json["forecast"] = Keyed(
            fit.Forecasts.GroupBy(forecast => forecast.Future),
            future => future.Key,
            future =>
                Keyed(
                    future,
                    forecast => forecast.Series.ColumnName(),
                    forecast => new JsonObject
                    {
                        ["day"] = forecast.Periods[^1].Last,
                        ["median"] = JsonText.Finite(forecast.Samples[^1].Median),
                        ["low"] = JsonText.Finite(forecast.Samples[^1].Low),
                        ["high"] = JsonText.Finite(forecast.Samples[^1].High),
                    }
                )
        );
        json["backtest"] = Of(fit.Backtests);
        json["warnings"] = new JsonArray([.. fit.Warnings.Select(warning => (JsonNode)warning)]);
        json["search_solutions"] = fit.SearchSolutions;
        json["search_seconds"] = fit.SearchSeconds;
        return json;
    }

    private static JsonObject Of(IEnumerable<Backtest> tests) =>
        Keyed(
            tests,
            test => test.HeldOut.Name,
            test =>
                Keyed(
                    test.Scores,
                    entry => entry.Name,
                    entry => new JsonObject
                    {
                        ["wis"] = JsonText.Finite(entry.Score.IntervalScore),
                        ["coverage_50"] = entry.Score.Coverage50,
                        ["coverage_95"] = entry.Score.Coverage95,
                        ["last_day_error"] = JsonText.Finite(entry.Score.LastError),
                    }
                )
        );

    private static JsonObject Keyed<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), (JsonNode?)value(item))));
}
