package radcal.core.matchup;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The systematic errors of some pairs of one band. No number of pairs averages them away, so each term of merged pairs is their mean.
 *
 * @param supply what a user must supply before these pairs can give a correction; blank if nothing
 */
public record PairBudget(long count, SortedMap<String, Double> termsK, String supply) {
    public PairBudget plus(PairBudget other) {
        SortedMap<String, Double> mean = new TreeMap<>();
        Stream.of(this, other)
                .forEach(part -> part.termsK.forEach((name, kelvin) ->
                        mean.merge(name, kelvin * (double) part.count / (double) (count + other.count), Double::sum)));
        return new PairBudget(count + other.count, mean, supply.compareTo(other.supply) > 0 ? supply : other.supply);
    }

    public PairBudget of(long pairs) {
        return new PairBudget(pairs, termsK, supply);
    }
}
