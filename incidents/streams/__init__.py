"""Server-sent events: the department's log for REST clients, and screens for the run boards.

A view authorises a `Stream` and hands it to `firstout.streaming`. From then on a `Pump` fills it:
one thread for all the streams of a kind, woken by commits and polling in case it missed one.
"""
