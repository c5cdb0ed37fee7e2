"""The schedule, and the figures on pictures that were held out."""
import torch

from training.light.loss import colour_distance, doubt_at, lift_of, loss_of, relit
from training.light.network import Metering, Network, shade_of
from training.light.pictures import Pictures
from training.light.samples import Shares, spoilt
from training.soap import Soap

BATCH = 32
PEAK_RATE = 3e-3
LEAST_LEAK = 0.02


@torch.no_grad()
def held_out_errors(network: Network, pictures: Pictures) -> str:
    count = 300
    kinds = {"well lit": Shares(0, 0, 0, 0, 0), "a well-lit person": Shares(0, 0, 0, 0, 1), "dim": Shares(1, 0, 0, 0),
             "dim, with a lamp": Shares(1, 0, 0, 1), "a cast": Shares(0, 1, 0, 0), "backlit": Shares(0, 0, 1, 0, 0),
             "a backlit person": Shares(0, 0, 1, 0, 1)}
    lines = []
    with torch.random.fork_rng():
        torch.manual_seed(1)
        for name, shares in kinds.items():
            batch = spoilt(pictures.draw(count), shares)
            meterings: list[Metering] = [network(view, count, torch.zeros(())) for view in (batch.rgb, batch.later)]
            now, later = (relit(batch.rgb, stops, lift_of(shade_of(stops[:, 3, None, None, None], places), batch.rgb))
                          for stops, places in meterings)
            before, after, flicker = (colour_distance(*pair, batch.weight).mean()
                                      for pair in ((batch.rgb, batch.truth), (now, batch.truth), (now, later)))
            lines.append(f"{name}: from {before:.1f} to {after:.1f}, and {flicker:.2f} from a moment later")
    return "\n".join(lines)


def fit(pictures: Pictures, steps: int) -> Network:
    torch.manual_seed(0)
    network = Network()
    optimiser = Soap(network.parameters(), weight_decay=0.05)
    # Where a processor has to imitate bfloat16, it is far slower than float32.
    network.rounds = torch.cpu._is_avx512_bf16_supported()
    compiled = torch.compile(network, dynamic=False)
    for step in range(1, steps + 1):
        progress = step / steps
        leak = torch.tensor(max(doubt_at(progress), LEAST_LEAK))
        batch = spoilt(pictures.draw(BATCH))
        pairs = torch.stack([batch.rgb, batch.later], 1).flatten(0, 1)
        metering = compiled(pairs, 2 * round(Shares().backlit * BATCH), leak)
        optimiser.step(loss_of(metering, batch, progress), PEAK_RATE * min(step / 50, 1, 1.5 * (1 - progress)))
        if step % 1000 == 0:
            print(f"light, step {step} of {steps}", flush=True)
    network.rounds = False
    return network
