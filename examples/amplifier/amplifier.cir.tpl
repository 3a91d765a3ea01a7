* A common-emitter stage on 12 V. sonde fills in the four values in braces.
Vcc supply 0 DC 12
Vin source 0 DC 0 AC 1
Rsource source in {source}
Cin in base 10u
Rupper supply base 100k
Rlower base 0 15k
Q1 collector base emitter small
Rcollector supply collector {collector}
Remitter emitter bias {emitter}
Rbias bias 0 820
Cbias bias 0 1000u
Cload collector 0 {load}
.model small NPN (IS=1e-14 BF=200 VAF=100 RB=20 CJC=4p CJE=8p TF=0.4n)

.control
set numdgt=12
ac dec 400 1k 1g
let response = db(v(collector))
* The gain in dB at 1 kHz, and the frequency in Hz where it has fallen by 3 dB.
let gain = response[0]
let edge = gain - 3.0103
meas ac bandwidth when response=edge fall=1
print gain
quit
.endc
.end
