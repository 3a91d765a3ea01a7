* A common-emitter stage on 12 V, from a 200 ohm source into 10 pF. sonde fills in the three values in braces.
Vcc supply 0 DC 12
Vin source 0 DC 0 AC 1
Rsource source in 200
Cin in base 10u
Rupper supply base 100k
Rlower base 0 15k
Q1 collector base emitter small
Rcollector supply collector {collector}
Remitter emitter bias {emitter}
Rbias bias 0 {bias}
Cbias bias 0 1000u
Cload collector 0 10p
.model small NPN (IS=1e-14 BF=200 VAF=100 RB=20 CJC=4p CJE=8p TF=0.4n)

.control
set numdgt=12
op
let power = -12 * 1000 * i(Vcc)
print power
ac dec 400 1k 10g
let response = db(v(collector))
* The gain in dB at 1 kHz, and the frequency in MHz where it has fallen by 3 dB.
let gain = response[0]
let edge = gain - 3.0103
meas ac corner when response=edge fall=1
let bandwidth = corner / 1e6
print gain
print bandwidth
quit
.endc
.end
