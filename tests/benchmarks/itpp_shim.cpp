// IT++'s log-MAP decoder behind a C interface. Its LLRs are ln P(1)/P(0), and ours the opposite.
#include <itpp/base/specmat.h>
#include <itpp/comm/siso.h>

extern "C" void decode(int first, int second, int memory, int frames, int steps, const float *llr,
                       float *info, float *extrinsic) {
    itpp::ivec generators(2);
    generators[0] = first;
    generators[1] = second;
    itpp::SISO siso;
    siso.set_generators(generators, memory + 1);
    siso.set_map_metric("logMAP");
    itpp::vec channel(2 * steps), prior = itpp::zeros(steps), coded, data;
    for (int frame = 0; frame < frames; frame++) {
        for (int i = 0; i < 2 * steps; i++) channel[i] = -*llr++;
        siso.nsc(coded, data, channel, prior, true);
        for (int i = 0; i < steps - memory; i++) *info++ = -data[i];
        for (int i = 0; i < 2 * steps; i++) *extrinsic++ = -coded[i];
    }
}
