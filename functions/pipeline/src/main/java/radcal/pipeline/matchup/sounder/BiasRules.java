package radcal.pipeline.matchup.sounder;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.omb.BiasCorrection;
import radcal.core.omb.Spectra;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.SounderBias;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;

/** Imports and compares a sounder's bias correction. */
public final class BiasRules implements KindRules<SounderBias> {
    private static final double LARGEST_KELVIN = 20;

    @Override
    public Kind<SounderBias> kind() {
        return SounderBias.KIND;
    }

    @Override
    public SounderBias read(Run run, Tree json) {
        SounderBias given = json.asUsers(SounderBias.class);
        BiasCorrection bias = given.correction();
        double[] wavenumbers = bias.wavenumber();
        KindRules.within("the number of values in wavenumber", wavenumbers.length, 1, 20_000);
        for (int k = 0; k < wavenumbers.length; k++) {
            KindRules.within(
                    "wavenumber " + (k + 1) + ", which must rise,",
                    wavenumbers[k],
                    k == 0 ? 10 : Math.nextUp(wavenumbers[k - 1]),
                    20_000);
        }
        check("channel_k", bias.channelK(), wavenumbers);
        bias.fovK().forEach((fov, terms) -> check("fov_k of FOV " + fov, terms, wavenumbers));
        bias.scanPositionK()
                .forEach((position, terms) -> check("scan_position_k of position " + position, terms, wavenumbers));
        return new SounderBias(given.days(), bias, KindRules.budget(given.budgetK()));
    }

    private static void check(String name, double[] kelvins, double[] wavenumbers) {
        if (kelvins.length != wavenumbers.length) {
            throw InputException.of(
                    "{} has {} for {}. Give one for each.",
                    name,
                    Text.count(kelvins.length, "value"),
                    Text.count(wavenumbers.length, "wavenumber"));
        }
        for (int k = 0; k < kelvins.length; k++) {
            KindRules.within(
                    Text.of("{} at {} cm⁻¹", name, wavenumbers[k]), kelvins[k], -LARGEST_KELVIN, LARGEST_KELVIN);
        }
    }

    @Override
    public Map<String, Double> changeK(Run run, SounderBias from, SounderBias to) {
        BiasCorrection before = from.correction();
        BiasCorrection after = to.correction();
        Moments change = Moments.of(IntStream.range(0, after.wavenumber().length)
                .mapToDouble(k -> {
                    int same = Spectra.indexOf(before.wavenumber(), after.wavenumber()[k], 0.01);
                    return same < 0 ? Double.NaN : after.channelK()[k] - before.channelK()[same];
                })
                .toArray());
        return new TreeMap<>(
                Map.of("bias, mean over channels", change.mean(), "bias, RMS over channels", change.rms()));
    }
}
