ptf ~
   TRANS    RATE
~trans ~~rate  ~
