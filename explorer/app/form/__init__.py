"""The sidebar's fields: plain objects here, native controls in the browser, one Panel component.

As separate Material widgets they added a second to each visit, much of it on the event loop.
Material's menu also cannot be opened from the keyboard.
"""
